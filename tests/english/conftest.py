import pytest

import elvex2pl


@pytest.fixture(scope="session")
def english(private_cache):
    return elvex2pl.load("english")

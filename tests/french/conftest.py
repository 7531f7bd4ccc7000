import pytest

import elvex2pl


@pytest.fixture(scope="session")
def french(private_cache):
    return elvex2pl.load("french")


@pytest.fixture(scope="session")
def say(french):
    """``say("HEAD:partir, …")`` gives the set of sentences."""
    return lambda features, symbol="sentence": set(french.generate(f"{symbol} [{features}]"))

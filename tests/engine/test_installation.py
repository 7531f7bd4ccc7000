"""Which SWI-Prolog is started, and what is said when none can be."""

import ctypes
import shutil
from pathlib import Path

import pytest

from elvex2pl import ElvexError
from elvex2pl.engine.installation import HOME, LIBRARY, find_installation
from elvex2pl.engine.modules import running_machine

START = """
    from elvex2pl import ElvexError, engine
    try: engine.call("true")
    except ElvexError as error: print(error)
    else: print(__import__("pyswip").core._path)
"""


@pytest.fixture
def real():
    return find_installation()


@pytest.fixture
def respelt(real):
    """Another path to the same library. A link would hide the libraries that lie beside it."""
    return "/./".join(real[LIBRARY].rsplit("/", 1))


@pytest.fixture
def swipl(tmp_path, monkeypatch):
    """``swipl(script)`` writes the only program on PATH."""
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv(LIBRARY, raising=False)
    monkeypatch.delenv(HOME, raising=False)

    def write(script):
        (tmp_path / "swipl").write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / "swipl").chmod(0o755)

    return write


def test_a_version_managers_choice_is_followed(python, real, respelt, swipl):
    swipl(f"""echo 'PLBASE="{real[HOME]}";'; echo "PLLIBSWIPL=\\"$CHOSEN\\";" """)
    for library in (real[LIBRARY], respelt):
        assert python(START, CHOSEN=library).stdout == f"{library}\n"


def test_an_installations_own_program_is_asked_only_once(swipl, tmp_path):
    asked = tmp_path / "asked"
    asked.touch()
    swipl(f"""echo >> {asked}; echo 'PLBASE="{tmp_path}";'; echo 'PLLIBSWIPL="/lib.so";'""")
    assert find_installation() == find_installation() == {LIBRARY: "/lib.so", HOME: str(tmp_path)}
    assert asked.read_text() == "\n"


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("echo 'No version is set' >&2; exit 126", "swipl does not say.*No version is set"),
        ("""echo 'PLBASE="/";'; echo 'PLSHARED="no";'""", "without its shared library"),
    ],
)
def test_a_program_that_does_not_serve_is_not_passed_over(swipl, script, cause):
    swipl(script)
    with pytest.raises(ElvexError, match=cause):
        find_installation()


def test_the_library_may_be_named_alone(python, respelt):
    assert python(START, LIBSWIPL_PATH=respelt).stdout == f"{respelt}\n"


def test_a_named_library_gets_its_own_home_and_never_anothers(real, tmp_path, monkeypatch):
    (tmp_path / "lib").mkdir()
    monkeypatch.delenv(HOME, raising=False)
    monkeypatch.setenv(LIBRARY, str(shutil.copy(real[LIBRARY], tmp_path / "lib")))
    with pytest.raises(ElvexError, match="Set SWI_HOME_DIR"):
        find_installation()
    (tmp_path / "boot.prc").touch()
    assert Path(find_installation()[HOME]).samefile(tmp_path)


def test_a_wrong_setting_is_named_with_its_cause(python, real, tmp_path):
    library = tmp_path / "libswipl.so"
    assert "not SWI-Prolog's folder" in python(START, SWI_HOME_DIR=tmp_path).stdout
    assert "LIBSWIPL_PATH is" in python(START, LIBSWIPL_PATH=library).stdout
    library.write_text("This is no library.")
    said = python(START, LIBSWIPL_PATH=library, SWI_HOME_DIR=real[HOME]).stdout
    assert "cannot be loaded" in said and str(library) in said and "Install" not in said


def test_a_missing_prolog_gives_the_install_command(python, swipl):
    hide = """
    import ctypes.util, os.path
    ctypes.util.find_library = lambda name: None
    os.path.exists = lambda path: False
    """
    said = python(hide + START).stdout
    assert "SWI-Prolog was not found" in said and "Install it with" in said


@pytest.mark.parametrize("name", ["get_chars", "get_wide_chars", "next_solution", "put_term"])
def test_a_c_bool_is_read_from_its_low_byte_alone(name):
    declared = type(getattr(running_machine().library, name))
    for register, truth in [(0xFF00, False), (0xFF01, True)]:
        stand_in = ctypes.CFUNCTYPE(ctypes.c_int)(lambda register=register: register)
        arguments = [kind() for kind in declared._argtypes_]
        assert ctypes.cast(stand_in, declared)(*arguments) == truth

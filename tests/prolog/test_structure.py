"""tools/check_prolog.py finds each kind of fault. ``make lint`` runs it on the real runtime."""

import pytest
from check_prolog import Runtime

SOUND = {
    "core/base": ":- module(base, [base/0]).\nbase.\n",
    "values/top": ":- module(top, [top/0]).\n:- use_module('../core/base', [base/0]).\n"
    "top :-\n    base.\n",
}


def faults(folder, file="core/base", more=""):
    for name, text in (SOUND | {file: SOUND.get(file, "") + more}).items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / f"{name}.pl").write_text(text)
    return "\n".join(Runtime(folder, "call('top')").faults())


def test_a_sound_runtime_has_no_fault(tmp_path):
    assert faults(tmp_path) == ""


@pytest.mark.parametrize(
    ("file", "more", "fault"),
    [
        (
            "core/base",
            ":- use_module('../values/top', []).\n",
            "top.pl, which is in a higher layer",
        ),
        ("core/base", "idle :-\n    idle.\n", "nothing calls idle"),
        ("core/base", "base :-\n    absent(1).\n", "base:absent/1"),
        ("core/base", ":- use_module(library(lists), [last/2]).\n", "imports last and does not"),
        ("core/base", ":- record(pair(a, b)).\nbase :- _ = pair{a:1}.\n", "uses the record pair"),
        ("stray/file", ":- module(file, []).\n", "not among the LAYERS"),
    ],
)
def test_a_fault_is_reported(tmp_path, file, more, fault):
    assert fault in faults(tmp_path, file, more)

"""A compiled grammar under npm's swipl-wasm, which ``tools/set-up-wasm`` installs."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).parent


@pytest.fixture
def node():
    program = shutil.which("node")
    if not (program and (HERE / "node_modules" / "swipl-wasm").is_dir()):
        give_up = pytest.fail if os.environ.get("ELVEX2PL_NEEDS_WASM") else pytest.skip
        give_up("Node or swipl-wasm is missing: run tools/set-up-wasm")
    return program


def test_french_runs_in_node(node, cli, tmp_path):
    speaking = "['HEAD':parler, i:['HEAD':pro, person:one], ii:['HEAD':arbre], aspect:perfect]"
    expected = {
        "generate(sentence, ['HEAD':foggy, neg:yes], Text)": ["il ne y a pas de brouillard ."],
        "finished_text(sentence, ['HEAD':foggy, neg:yes], Text)": ["Il n'y a pas de brouillard."],
        f"finished_text(sentence, {speaking}, Text)": ["J'ai parlé de l'arbre."],
        "finished_text(sentence, ['HEAD':partir, i:['FORM':\"élodie\"]], Text)": ["Élodie part."],
        "once(parse(sentence, ['HEAD':Text|_], \"Marie dort .\"))": ["dormir"],
    }
    assert cli("compile", "-g", "french", "-o", tmp_path / "french.pl").exit_code == 0
    done = subprocess.run(
        [node, HERE / "texts.mjs", tmp_path / "french.pl", *expected],
        capture_output=True,
        encoding="utf-8",
        timeout=300,
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert json.loads(done.stdout) == list(expected.values())

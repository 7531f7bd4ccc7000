"""What ``check`` and the other commands of an author say of a declaration."""

import json

import pytest

RULES = "S → noun { [HEAD:$h, number:$n]; ↓1 = [HEAD:$h, number:$n]; }\n"
WORDS = "cat noun [HEAD:cat, number:single]; cats noun [HEAD:cat, number:plural];"
SOUND = "@start S = [HEAD:@head(noun), number:single|plural];"


def findings(cli, folder):
    found = json.loads(cli("check", "-g", folder, "--format", "json").stdout)["findings"]
    return [f"{x['line']} {x['severity']} {x['kind']}: {x['message']} {x['fix']}" for x in found]


@pytest.mark.parametrize(
    ("added", "said"),
    [
        ("@start SS = [];", "error declaration: SS is declared as a start symbol, but has no rule"),
        ("@type Spare = a;", "warning declaration: nothing uses the type @Spare"),
        ("@start S = [HEAD:@head(nuon)];", "no word has the category nuon Did you mean noun?"),
        ("@start S = [nubmer:single];", "warning declaration: the feature nubmer is declared"),
        ("@start S = [number:plurel];", "plurel of number is declared, but no rule or word has it"),
        ("@start S = [a:@Nothing];", "error syntax: there is no type @Nothing"),
    ],
)
def test_a_mistake_in_a_declaration_is_found(cli, write_grammar, added, said):
    assert findings(cli, write_grammar(RULES + SOUND, WORDS)) == []
    (finding,) = findings(cli, write_grammar(f"{RULES}{SOUND}\n{added}", WORDS))
    assert finding.startswith("3 ") and said in finding


def test_an_example_that_needs_a_text_must_keep_to_the_declaration(cli, write_grammar):
    examples = "format 1\nS [HEAD:cat, number:dual]\n  no text\nS [HEAD:cta]\n  = cat\n"
    folder = write_grammar(RULES + SOUND, WORDS, examples=examples)
    reason = "at HEAD: no noun has the head cta. Did you mean cat?"
    assert findings(cli, folder) == [
        f"4 error declaration: this example breaks the declaration {reason}"
    ]
    assert f"g.examples:4: no text came: {reason}" in cli("test", "-g", folder).stdout


def test_the_other_commands_give_the_reason(cli, write_grammar):
    folder = write_grammar(RULES + SOUND, WORDS)
    given = "S [HEAD:cat, number:single, extra:1]"
    for name in ("explain", "tree"):
        done = cli(name, "-g", folder, given)
        assert done.exit_code == 1 and "at extra: extra is not a declared feature." in done.output
    files = ["--rules-file", folder / "g.rules", "--lexicon-file", folder / "g.lexicon"]
    done = cli("elvex", *files, given, input="")
    assert done.stdout == "" and "at extra:" in done.stderr

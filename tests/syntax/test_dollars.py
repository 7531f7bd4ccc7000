"""``\\$`` is a plain dollar sign, wherever a string is read or written."""

import pytest

import elvex2pl
from elvex2pl.tables import prepare

pytestmark = pytest.mark.filterwarnings("error::elvex2pl.ElvexWarning")

ECHO = "S → w { ↓1 = ↑; }"


@pytest.mark.parametrize(
    ("written", "text"),
    [
        (r'"Ca\$h"', "Ca$h"),
        (r'"\$5 \$"', "$5 $"),
        (r'"\$" + "h"', "$h"),
        (r'"\$$n"', "$7"),
        (r'"$n\$n"', "7$n"),
        (r'"\\$n"', "\\7"),
        (r'"\\\$n"', "\\$n"),
    ],
)
def test_a_string_of_an_input_or_a_rule(make_grammar, written, text):
    rules = f"{ECHO} R → w {{ ↓1 = [n:7, v:{written}]; }}"
    grammar = make_grammar(rules, '"$v" w [v:$v, n:$n];')
    assert list(grammar.generate(f"S [n:7, v:{written}]")) == [text]
    assert list(grammar.generate("R")) == [text]


def test_an_escaped_string_equals_the_same_text_from_python(make_grammar):
    rules = r'S → w { [v:"Ca\$h"]; ↓1 = [HEAD:"U\$d"]; } T → w { attest ↑.v == "Ca\$h"; ↓1 = ↑; }'
    grammar = make_grammar(rules, r'"US\$price" w [HEAD:"U\$d"];')
    for symbol in "ST":
        assert list(grammar.generate(symbol, {"v": "Ca$h", "HEAD": "U$d"})) == ["US$price"]


def test_elvex_210_keeps_its_other_backslashes(make_grammar):
    lexicon = r'@lexicon "US\$price \$5 \n" w [PRED:p];'
    grammar = make_grammar(f"@grammar {ECHO}", lexicon)
    assert list(grammar.generate("S [PRED:p]")) == [r"US$price \$5 \n"]


@pytest.mark.parametrize("inline_lines", [0, 100])
def test_a_table_generates_and_parses(make_grammar, monkeypatch, inline_lines):
    monkeypatch.setattr(prepare, "INLINE_LINES", inline_lines)
    morpho = "US\\$price\tw\tp\t[]\n\\$$n\tw\tq\t[n:$n]\n"
    grammar = make_grammar(ECHO, pattern="p\tw\tp\t[]\nq\tw\tq\t[]\n", morpho=morpho)
    assert list(grammar.generate("S [HEAD:p]")) == ["US$price"]
    assert list(grammar.generate("S [HEAD:q, n:5]")) == ["$5"]
    assert list(grammar.parse("US$price", "S")) == ["S [HEAD:p]"]


def test_a_reading_is_written_so_that_it_generates_the_text(english):
    reading = next(english.parse("Ca$h sings.", "sentence"))
    assert r'"Ca\$h"' in reading
    assert list(english.generate(reading)) == ["Ca$h sings."]


def test_expand_writes_the_escape_back_and_says_that_elvex_lacks_it(write_grammar, cli):
    folder = write_grammar(r'S → w { ↓1 = [v:"a\$b $c"]; }', r'"US\$price" w [];')
    assert r'"a\$b $c"' in cli("expand", "-g", folder).stdout
    done = cli("expand", "-g", folder, "--part", "lexicon")
    assert done.stdout == '"US\\$price" w;\n'
    assert "kept the escape \\$" in done.stderr


def test_explain_knows_the_word(make_grammar):
    grammar = make_grammar(ECHO, r'"US\$price" w [n:sg]; other w [n:pl];')
    assert '"US$price" has n:sg' in grammar.explain("S [n:pl]", text="US$price").causes[0]


def test_python_data_cannot_hold_the_guard(make_grammar):
    with pytest.raises(elvex2pl.ElvexError, match="U\\+FDEF"):
        make_grammar(ECHO, "a w;").generate("S", {"v": "\ufdef"})

"""The names that came with declared inputs. Add to these; never change or remove."""

import elvex2pl

RULES = """
@type T "A type." = [a:@boolean|1|"b c" "A feature.", n:@number|@integer, l:<@text|@name|@quoted>];
@start S "A symbol." = [@T, d:@date, h:@head|@head(w), x:@any];
S → w { ↓1 = []; }
"""


def test_declarations_and_their_names_remain(write_grammar, cli, ask):
    folder = write_grammar(RULES, "ok w;")
    assert "maybe" in elvex2pl.load(folder, strict=True).reason("S [a:maybe]")
    assert cli("generate", "-g", folder, "--strict", "S [a:true]").stdout == "ok\n"
    assert '"$schema"' in cli("schema", "-g", folder, "--plain", "S").stdout
    assert ask(folder, "input_fault('S', [a:maybe], M)")

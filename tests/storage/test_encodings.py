"""Named and guessed encodings, and packed files that would never end."""

import gzip
import io
import pickle
import warnings

import pytest

import elvex2pl
from elvex2pl import ElvexError, ElvexWarning, LimitError
from elvex2pl.storage.files import decode, stream_lines
from elvex2pl.tables import prepare

RULES = "S → w { ↓1 = ↑; }"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Łódź", "cp1250"),
        ("Wałęsa", "cp1250"),
        ("Gdańsk", "iso-8859-2"),
        ("Śródmieście", "cp1250"),
        ("Dvořák", "cp1250"),
        ("město", "cp1250"),
        ("Český", "cp1250"),
        ("Bucureşti", "cp1250"),
        ("İstanbul", "cp1254"),
        ("дом", "cp1251"),
    ],
)
def test_another_code_page_is_warned_of_until_it_is_named(text, encoding):
    data = f"a\n{text}\n{text}\n".encode(encoding)
    with pytest.warns(ElvexWarning, match="f:2: .* unlikely word .*\n.*--encoding") as caught:
        decode(data, "f")
    assert len(caught) == 1
    assert decode(data, "f", encoding=encoding).split() == ["a", text, text]
    assert list(stream_lines(io.BytesIO(data), encoding=encoding)) == ["a", text, text]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "text",
    [
        "Œuvre, cœur, œcuménique, où, hétérogénéité, aiguë, L'Haÿ, Ève",
        "Größe, Ærø, Malmö, Þórður, Jyväskylä, Tromsø, København",
        "¿Qué? ¡Sí! España, coração, você, più, città, 1º, nº, Mª, història",
        "£20, 5µm, 3m³, ½kg, ±2, 10×4, §3, “quoted” – €5",
    ],
)
def test_western_text_draws_no_warning(text):
    assert decode(text.encode("cp1252"), "f") == text


@pytest.mark.parametrize("name", ["klingon", "rot13", "hex", "utf-7", "cp037", "iso2022_jp", ""])
def test_an_encoding_that_cannot_be_read(name):
    with pytest.raises(ElvexError, match="cannot be read"):
        elvex2pl.load("tutorial", encoding=name)


def test_a_byte_that_the_named_encoding_lacks():
    with pytest.raises(ElvexError, match="f:2: error: this line is not in utf-8"):
        decode(b"a\r\n\xe9t\xe9\n", "f", encoding="utf-8")


@pytest.mark.parametrize("inline_lines", [0, 100])
def test_each_file_of_a_grammar(write_grammar, monkeypatch, inline_lines):
    monkeypatch.setattr(prepare, "INLINE_LINES", inline_lines)
    folder = write_grammar(RULES, "#include more", pattern="t\tw\tt\t[]", morpho=".")
    (folder / "more").write_bytes('"Łódź" w [HEAD:e];'.encode("cp1250"))
    (folder / "g.morpho").write_bytes("Wałęsa\tw\tt\t[]".encode("cp1250"))
    for _ in ("cold", "warm"):
        with pytest.warns(ElvexWarning) as caught:
            elvex2pl.load(folder)
        assert sorted(str(x.message).split("\n")[0].split()[-1] for x in caught) == [
            "Wa³êsa",
            "£ódŸ",
        ]
    with warnings.catch_warnings(action="error"):
        grammar = pickle.loads(pickle.dumps(elvex2pl.load(folder, encoding="cp1250")))
        assert [*grammar.generate("S [HEAD:e]"), *grammar.generate("S [HEAD:t]")] == [
            "Łódź",
            "Wałęsa",
        ]


@pytest.mark.parametrize(
    ("words", "content"),
    [
        ("generate -g english", 'np [FORM:"Łódź"]'),
        ("generate -g english --input-file FILE", 'np [FORM:"Łódź"]'),
        ("tree -g english --input-file FILE", 'np [FORM:"Łódź"]'),
        ("generate -g tutorial --first --postedit FILE NP[HEAD:cat]", "chat => Łódź"),
        ("parse -g english --start np", "Łódź"),
        ("test -g english FILE", 'np [FORM:"a"]\n+ Łódź'),
        ("describe -g restaurants FILE", "name,food\nŁódź,Indian"),
        ("describe -g restaurants -", "name,food\nŁódź,Indian"),
        ("elvexpostedition", "in Łódź"),
    ],
)
def test_each_command(cli, tmp_path, words, content):
    data = content.encode("cp1250")
    (tmp_path / "f").write_bytes(data)
    arguments = [tmp_path / "f" if word == "FILE" else word for word in words.split()]
    done = cli(*arguments, "--encoding", "cp1250", input=data)
    assert "Łódź" in done.stdout
    assert "warning" not in done.stderr


@pytest.mark.parametrize("unit", [b"a", b"\n", b"// c\n", b"S [a:b]\n"])
def test_a_gzip_bomb_is_refused_before_its_lines_are_read(unit):
    data = gzip.compress(unit * (5_000_000 // len(unit))) * 1000
    stream = io.BytesIO(data)
    with pytest.raises(LimitError, match="packed more than 200 to 1"):
        next(stream_lines(stream))
    assert stream.tell() < len(data) / 10
    with pytest.raises(LimitError, match="packed more than 200 to 1"):
        decode(data, "f")


def test_a_short_dense_gzip_is_read_whole():
    data = gzip.compress(b"S\n" * 50_000)
    assert list(stream_lines(io.BytesIO(data))) == ["S"] * 50_000


def test_a_long_line_is_refused_before_its_end():
    stream = io.BytesIO(b"a" * 1_000_000 + b"\nb")
    lines = stream_lines(stream, size=10)
    assert isinstance(next(lines), LimitError)
    assert stream.tell() < 100_000
    assert list(lines) == ["b"]


def test_the_commands_of_elvex(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {"r": RULES, "p": "ł\tw\tl\t[@m]", "m": "Łódź\tw\tl\t[]", "macros": "@m = [k:ż];"}
    for name, text in files.items():
        (tmp_path / name).write_bytes(
            text.replace("→", "->").replace("↓", "\\down").replace("↑", "\\up").encode("cp1250")
        )
    common = ["--clf", "x", "--encoding", "cp1250"]
    tables = ["--pattern-file", "p", "--morpho-file", "m", "--macros-file", "macros"]
    assert cli("elvexlexicon", *common, *tables, "build").stderr == ""
    done = cli("elvex", *common, "--rules-file", "r", input="S [HEAD:ł, k:ż]".encode("cp1250"))
    assert (done.stdout, done.stderr) == ("Łódź\n", "")

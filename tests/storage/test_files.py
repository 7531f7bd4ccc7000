"""Files and streams, as people save them."""

import gzip
import io
import unicodedata

import pytest

from elvex2pl import ElvexWarning
from elvex2pl.errors import ElvexError, LimitError
from elvex2pl.storage.files import argument_text, decode, read_text, stream_lines

TEXT = "été «\u00a0çà\u00a0»\nœuvre\n\nfin"
SAVED = {
    "utf-8": TEXT.encode(),
    "bom": TEXT.encode("utf-8-sig"),
    "utf-16": TEXT.encode("utf-16"),
    "utf-16-be-bom": f"\ufeff{TEXT}".encode("utf-16-be"),
    "utf-16-le": TEXT.encode("utf-16-le"),
    "utf-16-be": TEXT.encode("utf-16-be"),
    "utf-32": TEXT.encode("utf-32"),
    "windows-1252": TEXT.encode("cp1252"),
    "mixed": TEXT[:11].encode("latin-1") + TEXT[11:].encode("utf-8-sig"),
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "cr": TEXT.replace("\n", "\r").encode(),
    "decomposed": unicodedata.normalize("NFD", TEXT).encode(),
    "gzip": gzip.compress(TEXT.encode("utf-16"), mtime=0),
    "gzip-members": gzip.compress(TEXT[:5].encode(), mtime=0) + gzip.compress(TEXT[5:].encode()),
}


class Trickle(io.BytesIO):
    def read1(self, size=-1):
        return super().read1(1)


@pytest.mark.filterwarnings("ignore:.*although others are in UTF-8")
@pytest.mark.parametrize("form", SAVED)
def test_every_form_gives_the_same_text(form):
    assert decode(SAVED[form], "f") == TEXT
    assert list(stream_lines(io.BytesIO(SAVED[form]))) == TEXT.split("\n")
    assert list(stream_lines(Trickle(SAVED[form]))) == TEXT.split("\n")


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ("a\nкошка".encode("cp1251"), "f:2: error: this line is not in UTF-8"),
        ("été".encode("mac-roman"), "not in UTF-8"),
        ("S → ".encode() + b"\xe9", "not in UTF-8"),
        (TEXT.encode("utf-16")[:-1], "f:4: error: the UTF-16 text is damaged"),
        (gzip.compress(TEXT.encode(), mtime=0)[:-6], "gzip data is damaged"),
        (b"Bi\xeb " + "Göné".encode(), "not in UTF-8"),
        *((word.encode() + b" \xe9", "not in UTF-8") for word in ("日本", "λόγος", "ș", "ệ", "😀")),
        ("café".encode()[:-1] + b";", "not in UTF-8"),
        ("↓".encode()[:-1] + b"1", "not in UTF-8"),
        (b"PK\x03\x04", "workbook"),
        (b"some text, then\0", "binary"),
    ],
)
def test_doubtful_bytes_are_refused(data, words):
    with pytest.raises(ElvexError, match=words):
        decode(data, "f")


def test_western_punctuation_is_not_taken_for_utf8():
    text = "«\u00a0café\u00a0», ÉTÉ\u00a0! “Gruß” allé…»"
    assert decode(text.encode("cp1252"), "f") == text


def test_a_stray_byte_among_utf8_lines_is_pointed_out():
    data = b"a\xff\n" + "été\n".encode() + b"\xe9\n"
    for read in (lambda: decode(data, "f"), lambda: list(stream_lines(io.BytesIO(data), "f"))):
        with pytest.warns(ElvexWarning, match="f:1: warning: .* read as Windows-1252") as caught:
            read()
        assert len(caught) == 1


def test_a_size_limit_holds_for_packed_and_plain_files(tmp_path):
    for data in (b"a" * 3_000_000, gzip.compress(b"a" * 3_000_000, mtime=0)):
        (tmp_path / "f").write_bytes(data)
        assert len(read_text(tmp_path / "f", 3_000_000)) == 3_000_000
        with pytest.raises(LimitError, match="file size limit"):
            read_text(tmp_path / "f", 2_999_999)


def test_an_unreadable_file_is_named(tmp_path):
    with pytest.raises(ElvexError, match=f"{tmp_path.name}: error: cannot read the file"):
        read_text(tmp_path)


def test_a_line_is_given_before_the_next_arrives():
    stream = Trickle(b"S\nT [a:b]\r\nU")
    lines = stream_lines(stream)
    assert (next(lines), stream.tell()) == ("S", 2)
    assert (next(lines), stream.tell()) == ("T [a:b]", 10)


def test_a_stream_goes_on_after_a_bad_line():
    long, bad, good = stream_lines(Trickle(b"x" * 500 + b"\n\x81\nS\n"), "f", size=20)
    assert isinstance(long, LimitError) and str(bad).startswith("f:2: error")
    assert good == "S"


@pytest.mark.parametrize("encoding", ["utf-8", "latin-1"])
def test_an_argument_survives_the_c_locale(encoding):
    assert argument_text("été".encode(encoding).decode("ascii", "surrogateescape")) == "été"


@pytest.mark.parametrize("encoding", ["utf-16", "utf-8-sig", "cp1252"])
def test_a_grammar_saved_on_windows_generates(cli, tmp_path, encoding):
    rules = "S\u00a0-> été {\r\n\\down1 = \\up; }"
    (tmp_path / "r").write_bytes(rules.encode(encoding))
    (tmp_path / "l").write_bytes("cœur e\u0301te\u0301 [HEAD:cœur];".encode())
    files = ("--rules", tmp_path / "r", "--lexicon", tmp_path / "l")
    assert cli("generate", *files, input="S [HEAD:cœur]\r\n".encode(encoding)).stdout == "cœur\n"


def test_the_command_takes_an_argument_in_latin_1(command, write_grammar):
    folder = write_grammar("S → w { ↓1 = ↑; }", "été w [HEAD:été];")
    assert command("generate", "-g", folder, "S [HEAD:\udce9t\udce9]").stdout == "été\n"


@pytest.mark.parametrize(
    ("name", "plain"),
    [("dé\ufb01ni", "défini"), ("\u041dEAD", "HEAD"), ("ухо", None), ("NPкошка", None)],
)
def test_a_name_in_disguise_draws_a_warning(cli, write_grammar, name, plain):
    folder = write_grammar(f"S → w {{ ↓1 = [{name}:a]; }}", "a w;")
    said = cli("generate", "-g", folder, "S").stderr
    assert (
        f"g.rules:1:15: warning: this name only looks like {plain}" in said if plain else not said
    )


@pytest.mark.parametrize(("entry", "warnings"), [("b w;", 1), ("b w [head:h, HEAD:k];", 0)])
def test_a_false_head_in_an_input_draws_one_warning(cli, write_grammar, entry, warnings):
    folder = write_grammar("S → w { ↓1 = ↑; }", f"a w; {entry}")
    done = cli("generate", "-g", folder, "S [head:h]", "S [head:k]")
    assert (done.exit_code, done.stderr.count("Write HEAD.")) == (0, warnings)

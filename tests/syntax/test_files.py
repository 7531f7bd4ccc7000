"""Files and streams, as people save them."""

import gzip
import io
import unicodedata

import pytest

from elvex2pl.errors import ElvexError, LimitError
from elvex2pl.files import argument_text, decode, read_text, stream_lines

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
    "gzip": gzip.compress(TEXT.encode("utf-16")),
    "gzip-members": gzip.compress(TEXT[:5].encode()) + gzip.compress(TEXT[5:].encode()),
}


class Trickle(io.BytesIO):
    def read1(self, size=-1):
        return super().read1(1)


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
        (gzip.compress(TEXT.encode())[:-6], "gzip data is damaged"),
        (b"Bi\xeb " + "Göné".encode(), "not in UTF-8"),
        (b"PK\x03\x04", "workbook"),
        (b"some text, then\0", "binary"),
    ],
)
def test_doubtful_bytes_are_refused(data, words):
    with pytest.raises(ElvexError, match=words):
        decode(data, "f")


def test_a_size_limit_holds_for_packed_and_plain_files(tmp_path):
    for data in (b"a" * 3_000_000, gzip.compress(b"a" * 3_000_000)):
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

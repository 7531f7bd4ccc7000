"""Cut the text of an input file into inputs, without reading them."""

import re
from collections.abc import Iterator

from elvex2pl.syntax.spelling import comment_end

_STRING = r'(?s)"(?:[^"\\]+|\\.)*+("?)'
_PIECE = r'//[^\n]*|/\*|@input\b|[^][{}"/\s](?:[^][{}"/\n]*[^][{}"/\s])?|\S'
_NEW_INPUT = r'[^][\s,:<>|"@$/{}]+[ \t]*\[|\{\s*"'


def split_inputs(text: str) -> Iterator[tuple[int, str]]:
    """Yield each input of a file with the number of its first line.

    An input, in Elvex's notation or in JSON, may span lines; the next one starts on a new line.
    After an unclosed bracket, a line that looks like a whole new input starts one, so that a
    mistake costs one input only. A file that opens with 2.10's ``@input`` holds one input.
    """
    new_input = re.compile(_NEW_INPUT)
    start = -1
    end = counted = depth = 0
    line, tagged = 1, False
    for piece, at in _pieces(text):
        if piece == "@input" and start < 0:
            tagged = True
            continue
        if start >= 0 and text.find("\n", end, at) >= 0:
            if depth > 0:
                may_end = text[at - 1] == "\n" and text[end - 1] not in ",:[<"
                ends = may_end and new_input.match(text, at) is not None
            else:
                ends = piece != "[" or text[end - 1] in "]}"
            if ends and tagged:
                break
            if ends:
                yield line, text[start:end]
                start, depth = -1, 0
        if start < 0:
            line += text.count("\n", counted, at)
            start = counted = at
        depth += (piece in ("[", "{")) - (piece in ("]", "}"))
        end = at + len(piece)
    if start >= 0:
        yield line, text[start:end]


def _pieces(text: str) -> Iterator[tuple[str, int]]:
    """Yield brackets, strings and the stretches between them, with their offsets."""
    pieces, string, after_string = map(re.compile, (_PIECE, _STRING, r"\s*[],>+]"))
    position = unclosed_until = 0
    while found := pieces.search(text, position):
        piece, at, position = found[0], found.start(), found.end()
        if piece == "/*":
            position = comment_end(text, at)
            if position > len(text):
                yield text[at:], at
        elif piece == '"':
            whole = string.match(text, at) if at >= unclosed_until else None
            if (
                whole
                and whole[1]
                and ("\n" not in whole[0] or after_string.match(text, whole.end()))
            ):
                position = whole.end()
            else:
                # Its closing quote is missing. If one was found, it opens a later string.
                unclosed_until = whole.start(1) if whole else unclosed_until
                line_end = text.find("\n", at)
                position = len(text) if line_end < 0 else line_end
            yield text[at:position], at
        elif not piece.startswith("//"):
            yield piece, at

"""Ask Prolog for the derivations of an input, and build their trees."""

from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from random import SystemRandom
from typing import Any, NamedTuple

from elvex2pl import engine
from elvex2pl.authoring.trees.derivation import Derivation
from elvex2pl.errors import LimitError
from elvex2pl.loading.program import Program
from elvex2pl.postedit.editor import Editor
from elvex2pl.reporting.notices import Printer, keep_quiet, print_aside
from elvex2pl.syntax.printer import to_source
from elvex2pl.syntax.prolog_text import quote_string, tag_options
from elvex2pl.syntax.values import Input


class Search(NamedTuple):
    """Which derivations of an input are wanted."""

    editor: Editor
    text: str | None = None
    """Only those of this text, finished or raw."""
    seed: int | None = None
    min_weight: float | None = None


@dataclass
class TextTrees:
    text: str
    trees: list[Derivation] = field(default_factory=list)
    more: bool = False
    """The text has further derivations."""


@dataclass
class InputTrees:
    """The texts of an input. Equal subtrees are one object."""

    input: str
    texts: list[TextTrees]
    more: bool = False
    """The input has further texts."""
    stopped_by: LimitError | None = None
    """The limit that ended the search, after these texts were found."""


def derivations(program: Program, given: Input, search: Search) -> Iterator[Derivation]:
    """Yield every derivation, lazily."""
    return _trees(program, given, search, [], _Builder(sharing=False), print_aside)


def input_trees(
    program: Program,
    given: Input,
    search: Search,
    limit: int,
    per_text: int,
    printer: Printer = print_aside,
) -> InputTrees:
    """Gather up to ``per_text`` trees for each of the first ``limit`` distinct texts."""
    texts: dict[str, TextTrees] = {}
    result = InputTrees(to_source(given), [])
    options = [f"per_text({per_text + 1:d})", f"room({limit:d})"]
    trees = _trees(program, given, search, options, _Builder(sharing=True), printer)
    try:
        for tree in trees:
            if tree.text not in texts and len(texts) == limit:
                result.more = True
                break
            found = texts.setdefault(tree.text, TextTrees(tree.text))
            if len(found.trees) < per_text:
                found.trees.append(tree)
            else:
                found.more = True
    except LimitError as error:
        if not texts:
            raise
        result.more, result.stopped_by = True, error
    finally:
        trees.close()
    result.texts = list(texts.values())
    return result


def _trees(
    program: Program,
    given: Input,
    search: Search,
    options: list[str],
    builder: "_Builder",
    printer: Printer,
) -> Generator[Derivation, None, None]:
    tags, edit = search.editor.prepared()
    options = [*options, *tag_options(tags)]
    # Finding a finished text grows the forest several times, and it must be the same one.
    seed = SystemRandom().getrandbits(62) if search.seed is None else search.seed
    forest = program.forest_goal(given, seed, search.min_weight)

    def answers(walk: str, template: str, tell: Printer) -> Iterator[Any]:
        goal, limits = f"{forest},{walk}", program.limits
        found = engine.batches(goal, template, limits=limits, printer=tell, sizes=(1, 256))
        with closing(found):
            for batch in found:
                yield from batch

    def trees(selection: list[str], tell: Printer) -> Iterator[Derivation]:
        listed = ",".join(options + selection)
        walk = f"{engine.require('commands/tree_export')}:tree_record(Forest,[{listed}],Record)"
        for text, *record in answers(walk, "Record", tell):
            root = builder.tree(*record)
            yield replace(root, text=edit(text)) if edit else root

    if search.text is None:
        yield from trees([], printer)
        return
    unfound = True
    for tree in trees([f"text({quote_string(search.text)})"], printer):
        unfound = False
        yield tree
    if unfound and edit:
        # Post-editing cannot be undone, so a finished text is sought among all of them.
        walk = f"{engine.require('forest/texts')}:forest_text(Forest,[{','.join(options)}],Text)"
        for tagged in answers(walk, "Text", keep_quiet):
            if edit(tagged) == search.text:
                yield from trees([f"tagged({quote_string(tagged)})"], keep_quiet)


class _Builder:
    """Builds trees from the records of ``prolog/commands/tree_export.pl``."""

    def __init__(self, sharing: bool) -> None:
        self._sharing = sharing
        self._nodes: dict[int, Sequence[Any]] = {}
        self._rules: dict[int, Sequence[Any]] = {}
        self._built: dict[tuple[Any, ...], Derivation] = {}

    def tree(
        self, steps: list[list[Any]], nodes: list[list[Any]], rules: list[list[Any]]
    ) -> Derivation:
        self._nodes |= {number: facts for number, *facts in nodes}
        self._rules |= {number: facts for number, *facts in rules}
        if not self._sharing:
            self._built.clear()
        stack: list[Derivation] = []
        for step in steps:
            start = len(stack) - (step[2] if len(step) == 3 else 0)
            children = tuple(stack[start:])
            key = (*step, *map(id, children))
            if key not in self._built:
                self._built[key] = self._node(step, children)
            stack[start:] = [self._built[key]]
        return stack[0]

    def _node(self, step: list[Any], children: tuple[Derivation, ...]) -> Derivation:
        category, up, syn = self._nodes[step[0]]
        if len(step) == 4:
            return Derivation(category, step[1], None, step[2], step[3], up, syn)
        heading, source, classes, file, line, separator = self._rules[step[1]]
        text = separator.join(child.text for child in children if child.text)
        rule = (source, tuple(classes), separator)
        return Derivation(category, text, heading, file, line, up, syn, children, *rule)

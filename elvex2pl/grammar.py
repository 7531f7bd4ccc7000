"""The library's front door: ``load`` and ``Grammar``."""

import pickle
from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sized
from typing import TYPE_CHECKING, Any, NamedTuple

from elvex2pl.errors import ElvexError
from elvex2pl.generation.reasons import reason_of, refusal
from elvex2pl.generation.texts import Request, Task, count_derivations, text_batches
from elvex2pl.limits import DEFAULT_LIMITS, Limits
from elvex2pl.loading import snapshots
from elvex2pl.loading.program import InputLike, Program
from elvex2pl.postedit.editor import Editor, choose_editor
from elvex2pl.reporting.notices import print_aside
from elvex2pl.reporting.progress import Progress
from elvex2pl.storage.sources import PathLike, find_sources
from elvex2pl.syntax.values import Input

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from elvex2pl.authoring.explaining.report import Explanation
    from elvex2pl.authoring.trees.derivation import Derivation

Features = Mapping[str, object]

_PICKLE_FORMAT = 1


class Answer(NamedTuple):
    """What one input of a batch gave. With an ``error``, the texts are those found before it."""

    input: InputLike
    texts: list[str]
    error: ElvexError | None = None


def load(
    grammar: PathLike | None = None,
    *,
    rules: PathLike | None = None,
    lexicon: PathLike | None = None,
    macros: PathLike | None = None,
    pattern: PathLike | None = None,
    morpho: PathLike | None = None,
    entries: PathLike | None = None,
    add_rules: PathLike | Iterable[PathLike] | None = None,
    add_lexicon: PathLike | Iterable[PathLike] | None = None,
    dialect: str | None = None,
    confine: bool = False,
    encoding: str | None = None,
    postedit: PathLike | None = None,
    raw: bool = False,
    strict: bool = False,
    prolog: PathLike | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> "Grammar":
    """Load a shipped grammar by name, a folder that has a ``grammar.toml``, or single files.

    ``add_rules`` and ``add_lexicon`` are each a file or several, which extend the grammar.
    With ``confine``, the grammar cannot name a file outside its own folder. ``postedit`` is
    ``"en"``, ``"fr"`` or a rule file, in place of the grammar's own post-editing, and ``raw``
    turns that off. ``encoding`` is that of the files which are not Unicode. Mistakes in the
    grammar raise ``ElvexError``. With ``strict``, so does an input that breaks its declaration.

    ``prolog`` is a file whose predicates the rules may call. It is run as it loads.
    """
    sources = find_sources(
        grammar,
        rules=rules,
        lexicon=lexicon,
        macros=macros,
        pattern=pattern,
        morpho=morpho,
        entries=entries,
        add_rules=add_rules,
        add_lexicon=add_lexicon,
        dialect=dialect,
        confine=confine,
        prolog=prolog,
        encoding=encoding,
    )
    editor = choose_editor(sources, postedit, raw)
    program = Program(sources, limits)
    program.show_warnings()
    snapshots.hold_tables(program)
    return Grammar(program, editor, strict)


class Grammar:
    """A loaded grammar, made by ``load``. It can be shared between threads, and pickled.

    An input is Elvex text, or a start symbol followed by ``features`` as plain dicts and lists.
    ``seed`` fixes every random choice. ``min_weight`` leaves out lighter rules and entries.
    """

    def __init__(
        self,
        origin: Program | snapshots.Snapshot,
        editor: Editor | None = None,
        strict: bool = False,
    ) -> None:
        self._origin = origin
        self._strict = strict
        self._editor = editor or choose_editor(origin.sources)

    @property
    def _program(self) -> Program:
        # Unpickling starts no Prolog: the process may only be passing the grammar on.
        if not isinstance(self._origin, Program):
            self._origin = snapshots.restore(self._origin)
        return self._origin

    @property
    def dialect(self) -> str:
        """The version of Elvex that the grammar is read as."""
        return self._program.dialect.name

    def __repr__(self) -> str:
        return f"<Grammar {self._origin.sources.home()}>"

    def __reduce__(self) -> tuple[Any, ...]:
        origin = self._origin
        snapshot = snapshots.take(origin) if isinstance(origin, Program) else origin
        return _unpickle, (_PICKLE_FORMAT, pickle.dumps((snapshot, self._editor, self._strict)))

    def generate(
        self,
        input: InputLike,
        features: Features | None = None,
        *,
        limit: int | None = None,
        seed: int | None = None,
        min_weight: float | None = None,
    ) -> Iterator[str]:
        """Yield each distinct text once, lazily, in a repeatable order."""
        request = Request("texts", limit, seed, min_weight, lazy=True)
        return self._texts(input, features, request)

    def count(
        self,
        input: InputLike,
        features: Features | None = None,
        *,
        seed: int | None = None,
        min_weight: float | None = None,
    ) -> int:
        """Return the exact number of derivations, without listing them."""
        request = Request("count", None, seed, min_weight)
        return count_derivations(self._program, self._input(input, features), request)

    def sample(
        self,
        input: InputLike,
        features: Features | None = None,
        *,
        n: int = 1,
        seed: int | None = None,
        min_weight: float | None = None,
    ) -> list[str]:
        """Return the texts of ``n`` derivations drawn independently, so repeats may occur."""
        return list(self._texts(input, features, Request("sample", n, seed, min_weight)))

    def best(
        self,
        input: InputLike,
        features: Features | None = None,
        *,
        n: int = 1,
        seed: int | None = None,
        min_weight: float | None = None,
    ) -> list[str]:
        """Return the ``n`` distinct texts of highest score, best first."""
        return list(self._texts(input, features, Request("best", n, seed, min_weight)))

    def derivations(
        self,
        input: InputLike,
        features: Features | None = None,
        *,
        text: str | None = None,
        seed: int | None = None,
        min_weight: float | None = None,
    ) -> Iterator["Derivation"]:
        """Yield the tree of each derivation, lazily; with ``text``, of those that give it."""
        from elvex2pl.authoring.trees.reading import Search, derivations

        search = Search(self._editor, text, seed, min_weight)
        return derivations(self._program, self._input(input, features), search)

    def reason(self, input: InputLike, features: Features | None = None) -> str | None:
        """Say how the input breaks the declaration of its symbol, or give None if it does not."""
        return reason_of(self._program, self._read(input, features))

    def explain(
        self, input: InputLike, features: Features | None = None, *, text: str | None = None
    ) -> "Explanation":
        """Say why the input has no text or, given a finished ``text``, why that does not come."""
        from elvex2pl.authoring.explaining.report import explain

        return explain(self._program, self._read(input, features), self._editor, text)

    def parse(
        self, text: str, start: str, *, min_weight: float | None = None, exhaustive: bool = False
    ) -> Iterator[str]:
        """Yield the inputs of the symbol ``start`` that generate ``text``, best first."""
        from elvex2pl.parsing.readings import readings_of
        from elvex2pl.parsing.writing import elvex_texts

        program = self._program
        readings = readings_of(program, text, start, self._editor, min_weight, exhaustive)
        return elvex_texts(program, readings)

    def generate_many(
        self,
        inputs: Iterable[InputLike],
        *,
        executor: "Executor | None" = None,
        workers: int | None = None,
        limit: int | None = None,
        seed: int | None = None,
        min_weight: float | None = None,
        progress: bool = True,
    ) -> Iterator[Answer]:
        """Yield an ``Answer`` for each input, in order, reading the inputs as it goes.

        An input is Elvex text or a pair ``(symbol, features)``. A bad one gives an answer with
        an ``error``, and the rest go on. ``workers`` is the number that ``executor`` has, if
        that is not this machine's number of processors. ``progress`` shows on a terminal only.
        """
        from elvex2pl.generation.batches import outcome_of, outcomes_from, portable_task

        if isinstance(inputs, str):
            raise TypeError("generate_many takes several inputs; generate takes one")
        program = self._program
        request = Request(
            "texts", limit, seed, min_weight, editor=self._editor, strict=self._strict
        )
        waiting: deque[InputLike] = deque()

        def tasks() -> Iterator[Task]:
            for given in inputs:
                waiting.append(given)
                yield Task(given) if executor is None else portable_task(program, given)

        if executor is None:
            outcomes = (outcome_of(program, task, request) for task in tasks())
        else:
            outcomes = outcomes_from(executor, program, tasks(), request, workers)
        meter = Progress(len(inputs) if isinstance(inputs, Sized) else None, progress)
        try:
            for outcome in outcomes:
                for channel, text in outcome.printed:
                    print_aside(channel, text)
                meter.advance()
                yield Answer(waiting.popleft(), outcome.texts, outcome.error)
        finally:
            meter.close()
            outcomes.close()

    def _input(self, given: InputLike, features: Features | None) -> Input:
        read = self._read(given, features)
        if self._strict and (reason := reason_of(self._program, read)):
            raise refusal(reason, read.span)
        return read

    def _read(self, given: InputLike, features: Features | None) -> Input:
        if features is None:
            return self._program.read_input(given)
        if not isinstance(given, str):
            raise TypeError("features follow a start symbol, which is a str")
        return self._program.read_input((given, features))

    def _texts(self, given: InputLike, features: Features | None, ask: Request) -> Iterator[str]:
        """Report a mistake in the input at once, and search only when the first text is wanted."""
        ask = ask._replace(editor=self._editor)
        batches = text_batches(self._program, self._input(given, features), ask)
        return (text for batch in batches for text in batch)


def _unpickle(version: int, data: bytes) -> Grammar:
    if version > _PICKLE_FORMAT:
        raise ElvexError("this grammar was pickled by a newer elvex2pl: upgrade this one")
    return Grammar(*pickle.loads(data))

"""The library's ``Discourse``."""

from collections.abc import Iterator

from elvex2pl.documents.discourse.history import History
from elvex2pl.grammar import Features, Grammar
from elvex2pl.loading.program import InputLike
from elvex2pl.syntax.values import Input


class Discourse:
    """A grammar with a memory: each call is the next sentence of one text.

    A later mention of an entity with an ``id`` becomes a pronoun, unless another entity of this
    input or of the last ``window`` could be meant. The methods are those of ``Grammar``.
    """

    def __init__(self, grammar: Grammar, *, window: int = 2) -> None:
        if window < 0:
            raise ValueError("window is a number of inputs, so it cannot be negative")
        self._grammar = grammar
        self._history = History(grammar._program, window)

    def generate(
        self,
        input: InputLike,
        features: Features | None = None,
        *,
        limit: int | None = None,
        seed: int | None = None,
        min_weight: float | None = None,
    ) -> Iterator[str]:
        """Yield each text of the next input, which counts as said even if none is read."""
        given = self._next(input, features, min_weight)
        return self._grammar.generate(given, limit=limit, seed=seed, min_weight=min_weight)

    def sample(
        self,
        input: InputLike,
        features: Features | None = None,
        *,
        n: int = 1,
        seed: int | None = None,
        min_weight: float | None = None,
    ) -> list[str]:
        """Return ``n`` independent draws for the next input."""
        given = self._next(input, features, min_weight)
        return self._grammar.sample(given, n=n, seed=seed, min_weight=min_weight)

    def best(
        self,
        input: InputLike,
        features: Features | None = None,
        *,
        n: int = 1,
        seed: int | None = None,
        min_weight: float | None = None,
    ) -> list[str]:
        """Return the ``n`` best texts of the next input."""
        given = self._next(input, features, min_weight)
        return self._grammar.best(given, n=n, seed=seed, min_weight=min_weight)

    def reset(self) -> None:
        """Forget every entity, to start another text."""
        self._history.clear()

    def _next(self, given: InputLike, features: Features | None, min_weight: float | None) -> Input:
        return self._history.advance(self._grammar._input(given, features), min_weight)

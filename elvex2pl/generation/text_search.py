"""Tell whether a finished text is among those of an input, which may be too many to list."""

import re
from collections.abc import Iterator
from contextlib import closing
from typing import Any

from elvex2pl import engine
from elvex2pl.loading.program import Program
from elvex2pl.postedit.editor import Editor
from elvex2pl.reporting.notices import keep_quiet
from elvex2pl.syntax.prolog_text import quote_string, tag_options
from elvex2pl.syntax.values import Input

LISTED = 2000
"""Up to this many texts are simply listed."""

SEED = 0
"""Fixes ``rand()``, so that every search of one input sees the same forest."""


class TextSearch:
    """The texts of one input. ``listed`` has the first of them, and all if ``complete``."""

    def __init__(self, program: Program, given: Input, editor: Editor) -> None:
        self._program, self._editor = program, editor
        self._forest = program.forest_goal(given, SEED)
        self._reach = engine.require("commands/reachability")
        found: list[str] = []
        self.complete = True
        for text, endless in self._texts("Within = Forest"):
            found.append(text)
            if len(found) > (20 if endless else LISTED):
                self.complete = False
                break
        self.listed = list(dict.fromkeys(found))

    def rules(self) -> list[int]:
        """Give the numbers of the rules that some derivation uses."""
        return self._ask("reached_rules")

    def words(self) -> list[str]:
        """Give the words that some derivation uses, before post-editing."""
        return self._ask("reached_words")

    def gives(self, text: str) -> bool:
        return text in self.listed or text in self.resembling(text)

    def resembling(self, text: str) -> Iterator[str]:
        """Yield unlisted texts that are made of the words of ``text``, with it if it comes."""
        if self.complete:
            return
        words = ",".join(quote_string(word) for word in self.words() if self._may_give(word, text))
        # Endless texts come shortest first, as measured before post-editing shortens them.
        longest = len(text) * 5 // 4 + 8 if self._editor.prepared()[1] else len(text)
        for found, endless in self._texts(f"{self._reach}:forest_within(Forest,[{words}],Within)"):
            if endless and len(found) > longest:
                return
            yield found

    def _may_give(self, word: str, text: str) -> bool:
        if self._editor.rules is not None:
            return True
        if not self._editor.language:
            return word in text
        # The languages' editors replace only short words, and change the end of longer ones.
        text = text.casefold()
        parts = re.findall(r"\w+", word.casefold())
        return all(len(part) <= 3 or part[: max(2, len(part) - 3)] in text for part in parts)

    def _ask(self, predicate: str) -> list[Any]:
        goal = f"{self._forest},{self._reach}:{predicate}(Forest,Found)"
        return list(engine.call(goal, "Found", limits=self._program.limits, printer=keep_quiet))

    def _texts(self, narrowing: str) -> Iterator[tuple[str, bool]]:
        tags, edit = self._editor.prepared()
        options = ",".join(tag_options(tags))
        goal = f"{self._forest},{narrowing},{self._reach}:text_and_extent(Within,[{options}],T,E)"
        found = engine.batches(
            goal, "[T,E]", limits=self._program.limits, printer=keep_quiet, sizes=(4, 512)
        )
        with closing(found):
            for batch in found:
                for text, extent in batch:
                    yield edit(text) if edit else text, extent == "endless"

"""Build letters, spellings, paradigms and declared words as the parser recognises them."""

from collections.abc import Container, Iterable, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple

from elvex2pl.reporting.suggestions import did_you_mean
from elvex2pl.syntax.build_values import Parts, ValueBuilder
from elvex2pl.syntax.morphology.declarations import (
    Cell,
    Formula,
    Inflection,
    Paradigm,
    Pattern,
    Reference,
    Respelt,
    Segment,
    references,
)
from elvex2pl.syntax.prolog_text import PLACEHOLDER, guarded, unguarded
from elvex2pl.syntax.scanner import Token
from elvex2pl.syntax.tree import Entry, changed, walk
from elvex2pl.syntax.values import Atoms, Feature, Structure, Text, Variable

MOST_CHOICES = 100_000
"""How many ways a pattern may have to cut a word, counting 15 for each stretch or run."""


class _Form(NamedTuple):
    variable: Token | None
    formula: Formula
    features: Structure | None


class MorphologyBuilder(ValueBuilder):
    def _declared(self, kind: str, table: Mapping[str, Any], name: Token) -> Any:
        if name.text not in table:
            fix = did_you_mean(name.text, table) or f"Declare it with @{kind}, before it is used."
            self.reading.error(name.span, f"there is no @{kind} {name.text}", fix)
        return table.get(name.text)

    def _declare(self, kind: str, table: dict[str, Any], name: Token, value: object) -> None:
        self.reading.newer = True
        if name.text in table:
            self.reading.error(name.span, f"@{kind} {name.text} is already declared")
        table.setdefault(name.text, value)

    def _literal(self, token: Token) -> str:
        text = self.string(token) if token.kind == "STRING" else self.name(token)
        if found := PLACEHOLDER.search(text):
            message = f"{found[0]} is not filled in a text that is inflected"
            self.reading.error(token.span, message, "Join with +, or write \\$ for a dollar.")
        return unguarded(text)

    def _check_bound(self, formulas: Iterable[Formula], bound: Mapping[str, object]) -> None:
        for name, span in (part for formula in formulas for part in references(formula)):
            if name not in bound:
                self.reading.error(span, f"${name} is not defined", did_you_mean(name, bound, "$"))

    # Patterns and formulas

    def _letters(self, name: Token) -> tuple[str, ...]:
        return self._declared("letters", self.reading.morphology.letters, name) or ()

    def letters(self, parts: Parts) -> None:
        groups = (self._letters(x) if x.kind == "NAME" else self._literal(x) for x in parts[4::2])
        letters = tuple(dict.fromkeys(letter for group in groups for letter in group))
        if not letters and not self.reading.errors:
            self.reading.error(parts[2].span, "these letters are none")
        self._declare("letters", self.reading.morphology.letters, parts[2], letters)

    def texts(self, parts: Parts) -> Segment:
        found: list[str] = []
        for token in parts[1::2] if len(parts) > 1 else parts:
            found += self._letters(token) if token.kind == "NAME" else [self._literal(token)]
        return Segment(None, tuple(dict.fromkeys(found)))

    def letter_run(self, parts: Parts) -> Segment:
        return Segment(None, self._letters(parts[0]), True)

    def segment(self, parts: Parts) -> tuple[Any, Segment]:
        first, last = parts[0], parts[-1]
        segment = last if isinstance(last, Segment) else Segment(None)
        if isinstance(first, Token) and first.kind == "VARIABLE":
            return first, segment._replace(name=first.text[1:])
        return None, segment

    def word_pattern(self, parts: Parts) -> Pattern:
        names, choices = set(), 1
        for variable, (name, texts, repeated) in parts[::2]:
            if name and name in names:
                self.reading.error(variable.span, f"this pattern has ${name} twice")
            names.add(name)
            choices *= 15 if texts is None or repeated else len({len(text) for text in texts})
        if choices > MOST_CHOICES:
            message = "this pattern can cut a word in too many ways"
            self.reading.error(parts[1].span, message, "Use at most four of _, $name and letters*.")
        return tuple(segment for _, segment in parts[::2])

    def respelt(self, parts: Parts) -> Respelt:
        self._declared("spelling", self.reading.morphology.spellings, parts[0])
        return Respelt(parts[0].text, parts[2])

    def formula(self, parts: Parts) -> Formula:
        return tuple(
            part
            if isinstance(part, Respelt)
            else Reference(part.text[1:], part.span)
            if part.kind == "VARIABLE"
            else self._literal(part)
            for part in parts[::2]
        )

    def no_form(self, parts: Parts) -> Formula:
        return ()

    def spelling_case(self, parts: Parts) -> tuple[Pattern, Formula]:
        pattern, arrow, result, _ = parts
        if any(isinstance(part, Respelt) for part in result):
            fix = "Apply both in the paradigm, as in outer(inner($lemma))."
            self.reading.error(arrow.span, "a spelling cannot use another", fix)
        self._check_bound([result], {segment.name: None for segment in pattern if segment.name})
        return pattern, result

    def spelling(self, parts: Parts) -> None:
        self._declare("spelling", self.reading.morphology.spellings, parts[2], tuple(parts[4:-1]))

    # Paradigms

    def parameters(self, parts: Parts) -> Parts:
        return parts[1::2]

    def superclass(self, parts: Parts) -> Any:
        paradigms = self.reading.morphology.paradigms
        return self._declared("paradigm", paradigms, parts[1]) if parts else None

    def lemma_test(self, parts: Parts) -> Any:
        return parts[1] if parts else None

    def named_form(self, parts: Parts) -> _Form:
        return self._form(parts[0], parts[2:-1])

    def unnamed_form(self, parts: Parts) -> _Form:
        return self._form(None, parts[:-1])

    def _form(self, variable: Token | None, parts: Parts) -> _Form:
        self.expanded = 0
        if len(parts) == 1:
            return _Form(variable, parts[0], None)
        features = parts[1]
        names = [feature.name for feature in features.features]
        if any(
            isinstance(node, Variable) or isinstance(node, Text) and PLACEHOLDER.search(node.value)
            for node in walk(features)
        ):
            self.reading.error(features.span, "the features of a form cannot hold a variable")
        elif self.reading.dialect.head in names:
            message = f"{self.reading.dialect.head} belongs to a word, not to one of its forms"
            self.reading.error(features.span, message)
        elif len(set(names)) < len(names):
            self.reading.error(features.span, "this form has an attribute twice")
        return _Form(variable, parts[0], features)

    def paradigm(self, parts: Parts) -> None:
        _, _, name, parameters, parent, pattern, _, *forms, _ = parts
        bound = dict.fromkeys(segment.name for segment in pattern or () if segment.name)
        if "lemma" in bound:
            self.reading.error(name.span, "$lemma is the whole word, and cannot be a part of it")
        definitions = self._definitions(forms, bound)
        formulas = {"lemma": None, **(parent.formulas if parent else {}), **bound, **definitions}
        self._check_bound([form.formula for form in forms], formulas)
        names = tuple(self._overridden(token, formulas) for token in parameters)
        paradigm = Paradigm(
            name.text,
            parent.category if parent else self.name(name),
            parent,
            pattern,
            definitions,
            names or (parent.parameters if parent else ()),
            self._in_order(formulas, name),
            _cells(parent.cells if parent else (), forms),
            name.span,
        )
        self._declare("paradigm", self.reading.morphology.paradigms, name, paradigm)
        if parent:
            parent.subclasses.append(paradigm)

    def _definitions(self, forms: list[_Form], bound: Container[str]) -> dict[str, Formula]:
        definitions: dict[str, Formula] = {}
        for variable, formula, _ in forms:
            if variable:
                name = variable.text[1:]
                if name == "lemma" or name in bound or name in definitions:
                    self.reading.error(variable.span, f"${name} already has a value here")
                definitions[name] = formula
        return definitions

    def _in_order(
        self, formulas: Mapping[str, Formula | None], name: Token
    ) -> Mapping[str, Formula | None]:
        needs = {key: [part.name for part in references(formulas[key])] for key in formulas}
        try:
            return {key: formulas.get(key) for key in TopologicalSorter(needs).static_order()}
        except CycleError as error:
            circle = " → ".join(f"${key}" for key in reversed(error.args[1]))
            self.reading.error(name.span, f"these forms are made from each other: {circle}")
            return formulas

    def _overridden(self, variable: Token, formulas: Mapping[str, object]) -> str:
        name, others = variable.text[1:], [key for key in formulas if key != "lemma"]
        if name not in others:
            message = f"the paradigm has no form ${name} that a word could give"
            self.reading.error(variable.span, message, did_you_mean(name, others, "$"))
        return name

    # Words

    def irregular_form(self, parts: Parts) -> Parts:
        return parts

    def inflection(self, parts: Parts) -> Inflection | None:
        paradigm = self._declared("paradigm", self.reading.morphology.paradigms, parts[0])
        if paradigm is None:
            return None
        irregular: dict[str, Formula] = {}
        for index, (*naming, token) in enumerate(parts[2::2]):
            if naming:
                name = self._overridden(naming[0], paradigm.formulas)
            elif index < len(paradigm.parameters):
                name = paradigm.parameters[index]
            else:
                listed = ", ".join(f"${name}" for name in paradigm.parameters) or "no form"
                message = f"this is one form too many: {paradigm.name} takes {listed}"
                self.reading.error(token.span, message, f"Name it: $form = {token.text}.")
                break
            if name in irregular:
                self.reading.error(token.span, f"${name} is given twice")
            irregular[name] = () if token.kind == "NIL" else (self._literal(token),)
        return Inflection(paradigm.name, tuple(irregular.items()))

    def sense(self, parts: Parts) -> Parts:
        return parts

    other_sense = sense

    def word(self, parts: Parts) -> None:
        flags, lemma, _, *senses = parts
        self.reading.newer = True
        self.expanded = 0
        shared, head = self.settled(flags, "entry"), self.reading.dialect.head
        name = None if lemma.text == "FORM" else self._literal(lemma)
        inflection = None
        for own, *given in senses[::2]:
            features = given.pop() if isinstance(given[-1], Structure) else Structure()
            inflection = given[0] if given else inflection
            if inflection is None:
                continue
            if name is not None and all(item.name != head for item in features.features):
                default = Feature(head, Atoms((name,), span=lemma.span), span=lemma.span)
                features = changed(features, features=(default, *features.features))
            settled = self.settled(own, "entry", shared)
            self.items.append(
                Entry(
                    name and guarded(name),
                    self.reading.morphology.paradigms[inflection.paradigm].category,
                    features,
                    settled.weight,
                    settled.replaces,
                    inflection,
                    span=lemma.span,
                )
            )


def _cells(inherited: tuple[Cell, ...], forms: list[_Form]) -> tuple[Cell, ...]:
    """A cell takes the place of an inherited one of its name. Any other comes after them."""
    cells = list(inherited)
    for variable, formula, features in forms:
        if features is None:
            continue
        if variable is None:
            cells.append(Cell(None, formula, features))
            continue
        name = variable.text[1:]
        at = next((index for index, cell in enumerate(cells) if cell.name == name), len(cells))
        cells[at : at + 1] = [Cell(name, (Reference(name, variable.span),), features)]
    return inherited if tuple(cells) == inherited else tuple(cells)

"""Build the nodes of declarations as the parser recognises them."""

from typing import Any

from elvex2pl.syntax.build_values import Parts, ValueBuilder, extent
from elvex2pl.syntax.declarations.nodes import (
    Declaration,
    Field,
    ListType,
    Reference,
    StructureType,
)
from elvex2pl.syntax.prolog_text import unguarded
from elvex2pl.syntax.spelling import CONSTANTS
from elvex2pl.syntax.values import Atoms, Text


class DeclarationBuilder(ValueBuilder):
    def declaration_head(self, parts: Parts) -> Parts:
        return [*parts[1:], self.reading.older, self.reading.newer]

    def declaration(self, parts: Parts) -> None:
        keyword, name, description, *signs = parts[0]
        # No Elvex has declarations, so what they hold says nothing of the dialect.
        self.reading.older, self.reading.newer = signs
        is_start = keyword.text == "start"
        self.items.append(Declaration(name.text, is_start, description, parts[2], span=name.span))

    def description(self, parts: Parts) -> str:
        return unguarded(self.string(*parts[::2]))

    def choices(self, parts: Parts) -> tuple[Any, ...]:
        return tuple(parts[::2])

    def atom_choice(self, parts: Parts) -> Atoms:
        name, span = parts[0].text, parts[0].span
        if name in CONSTANTS:
            self.reading.error(span, f"{name} is a reserved word", "Write @boolean.")
        return Atoms((self.name(parts[0]),), span=span)

    def text_choice(self, parts: Parts) -> Text:
        return Text(unguarded(self.string(*parts)), True, span=parts[0].span)

    def type_reference(self, parts: Parts) -> Reference:
        category = parts[3].text if len(parts) > 2 else None
        return Reference(parts[1].text, category, span=extent(parts))

    def field(self, parts: Parts) -> Field:
        return Field(self.name(parts[0]), parts[2], parts[3], span=parts[0].span)

    def structure_type(self, parts: Parts) -> StructureType:
        fields = tuple(part for part in parts if isinstance(part, Field))
        included = tuple(part for part in parts if isinstance(part, Reference))
        return StructureType(fields, included, span=parts[0].span)

    def list_type(self, parts: Parts) -> ListType:
        return ListType(parts[1], span=parts[0].span)

"""The facts of a declaration, which ``prolog/generator/declared_inputs.pl`` describes."""

from elvex2pl.syntax.declarations.nodes import DeclaredInputs
from elvex2pl.syntax.prolog_text import data_text, quote_atom
from elvex2pl.syntax.values import Text


def declaration_facts(declared: DeclaredInputs) -> str:
    if not declared.starts:
        return ""
    starts = [f"{quote_atom(symbol)}, {slot.type}" for symbol, slot in declared.starts.items()]
    features: list[str] = []
    values: list[str] = []
    kinds: list[str] = []
    for number, found in enumerate(declared.types):
        if found.features is not None:
            kinds.append(f"{number}, structure")
            features += (
                f"{number}, {quote_atom(name)}, {slot.type}"
                for name, slot in found.features.items()
            )
        if found.item is not None:
            kinds.append(f"{number}, list({found.item})")
        for kind in found.kinds:
            category = f"({quote_atom(kind.category)})" if kind.category else ""
            kinds.append(f"{number}, {kind.name}{category}")
        for value in found.values:
            term = data_text(value, {})
            spelling = quote_atom(value.value) if isinstance(value, Text) else term
            values.append(f"{number}, {spelling}, {term}")
    tables = {"start": starts, "feature": features, "value": values, "kind": kinds}
    return ":- discontiguous declared_feature/3, declared_value/3.\n" + "".join(
        f"declared_{name}({row}).\n" for name, rows in tables.items() for row in rows
    )

"""Find the ``$name``s that only show numbers, so that parsing tries no other word for them."""

from elvex2pl.syntax import tree
from elvex2pl.syntax.values import Expression, ListValue, Text, Variable


def figure_variables(rules: tuple[tree.Rule, ...]) -> list[tuple[str, str]]:
    """Each category, with a variable that holds digits in every rule that has the category."""
    found: dict[str, set[str]] = {}
    for rule in rules:
        names = _holding_digits(rule)
        for symbol in {symbol for term in rule.terms for symbol in term.symbols}:
            found[symbol] = found.get(symbol, names) & names
    return sorted((symbol, name) for symbol, names in found.items() for name in names)


def _holding_digits(rule: tree.Rule) -> set[str]:
    values: dict[str, list[Expression]] = {}
    bound: set[str] = set()
    numbers: set[Expression] = set()
    for node in tree.walk(rule.body):
        match node:
            case tree.Assign(Variable(name), value):
                values.setdefault(name, []).append(value)
            case (
                tree.Guard(part)
                | tree.Match(part)
                | tree.Foreach(part)
                | tree.Assign(ListValue() as part)
            ):
                bound.update(x.name for x in tree.walk(part) if isinstance(x, Variable))
            case tree.Operation("is_number", (operand,)):
                # Parsing seeks no value that fails this test.
                numbers.add(operand)
    names: set[str] = set()

    def has_digits(value: Expression) -> bool:
        match value:
            case tree.Operation("decimal"):
                return True
            case tree.Operation("+", operands):
                return any(map(has_digits, operands))
            case Text(text):
                return "$" not in text and any(map(str.isdigit, text))
        return value in numbers or (isinstance(value, Variable) and value.name in names)

    while more := {
        name for name in values.keys() - bound - names if all(map(has_digits, values[name]))
    }:
        names |= more
    return names

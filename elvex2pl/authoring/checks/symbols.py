"""Symbols that are undefined, that no start symbol reaches, or that can never give a text."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping

from elvex2pl.authoring.checks.findings import Finding, listing
from elvex2pl.reporting.suggestions import did_you_mean, near_names, suggestion
from elvex2pl.syntax import tree

Uses = Mapping[str, Collection[str]]


def symbol_uses(rules: Iterable[tree.Rule]) -> dict[str, set[str]]:
    """For each phrase, the symbols on the right sides of its rules."""
    uses: dict[str, set[str]] = {}
    for rule in rules:
        uses.setdefault(rule.symbol, set()).update(s for term in rule.terms for s in term.symbols)
    return uses


def reached(starts: Iterable[str], uses: Uses) -> set[str]:
    found = set(starts)
    agenda = list(found)
    for symbol in agenda:
        new = set(uses.get(symbol, ())) - found
        found |= new
        agenda += new
    return found


def check_symbols(
    grammar: tree.GrammarTree, categories: Collection[str], starts: Collection[str]
) -> Iterator[Finding]:
    uses = symbol_uses(grammar.rules)
    defined = {*uses, *categories}
    undefined: dict[str, list[tree.Term]] = {}
    for rule in grammar.rules:
        for term in rule.terms:
            for symbol in term.symbols:
                if symbol not in defined:
                    undefined.setdefault(symbol, []).append(term)
    in_use = reached(starts or _likely_starts(uses), uses)

    def severity(symbol: str) -> str:
        return "error" if symbol in in_use else "warning"

    for symbol, terms in undefined.items():
        places = len({term.span for term in terms})
        others = f" ({places} uses)" if places > 1 else ""
        message = f"{symbol} has no rule and no word{others}"
        fix = did_you_mean(symbol, defined)
        yield Finding("undefined-symbol", terms[0].span, message, fix, severity(symbol))
    yield from _unreachable(grammar, uses, starts, undefined)
    yield from _unproductive(grammar, {*categories, *undefined} - uses.keys(), severity)
    for entry in {entry.category: entry for entry in reversed(grammar.entries)}.values():
        if entry.category in uses:
            message = f"{entry.category} has rules, so its words are never used"
            yield Finding("unreachable-symbol", entry.span, message, "Rename one of the two.")
        elif not any(entry.category in symbols for symbols in uses.values()):
            used = {symbol for symbols in uses.values() for symbol in symbols} - uses.keys()
            if near := near_names(entry.category, used, sure=True):
                message = f"no rule uses the category {entry.category}"
                yield Finding("unreachable-symbol", entry.span, message, suggestion(near))


def _likely_starts(uses: Uses) -> list[str]:
    """The top of the largest part of a grammar, and the symbol of its first rule."""
    largest = sorted(uses, key=lambda symbol: -len(reached([symbol], uses) & uses.keys()))
    return list(dict.fromkeys([*largest[:1], *list(uses)[:1]]))


def _unreachable(
    grammar: tree.GrammarTree, uses: Uses, starts: Collection[str], undefined: Collection[str]
) -> Iterator[Finding]:
    """Report only the top of each unreached part."""
    reach = {symbol: reached([symbol], uses) & uses.keys() for symbol in uses}
    by_size = sorted(uses, key=lambda symbol: -len(reach[symbol]))
    known = bool(starts)
    starts = starts or _likely_starts(uses)
    seen = reached(starts, uses)
    used = seen | set(undefined)
    first = {rule.symbol: rule for rule in reversed(grammar.rules)}
    for symbol in by_size:
        if symbol in seen:
            continue
        below = sorted(reach[symbol] - seen - {symbol})
        seen |= reach[symbol]
        near = near_names(symbol, undefined) or near_names(symbol, used, sure=True)
        message = f"{symbol} cannot be reached from {listing(sorted(starts), 3)}"
        if below:
            message += f", and so neither can {listing(below, 3)}"
        fix = suggestion(near) or "If inputs start with it, give it an example, or --start."
        severity = "warning" if known or near else "note"
        yield Finding("unreachable-symbol", first[symbol].span, message, fix, severity)


def _unproductive(
    grammar: tree.GrammarTree, words: set[str], severity: Callable[[str], str]
) -> Iterator[Finding]:
    """Undefined symbols count as words here: they have a finding of their own."""
    productive = set(words)

    def blockers(rule: tree.Rule) -> list[tree.Term]:
        return [t for t in rule.terms if not t.optional and productive.isdisjoint(t.symbols)]

    waiting = list(grammar.rules)
    while ready := {rule.symbol for rule in waiting if not blockers(rule)}:
        productive |= ready
        waiting = [rule for rule in waiting if rule.symbol not in productive]
    needs: dict[str, set[str]] = {}
    for rule in waiting:
        needs.setdefault(rule.symbol, set()).update(s for t in blockers(rule) for s in t.symbols)
    for symbol, rule in {rule.symbol: rule for rule in reversed(waiting)}.items():
        names = " or ".join(sorted(needs[symbol]))
        message = f"{symbol} can never give a text: each of its rules needs {names}"
        looping = symbol in reached(needs[symbol], needs)
        fix = "Add a rule that ends the recursion." if looping else ""
        yield Finding("unproductive-symbol", rule.span, message, fix, severity(symbol))

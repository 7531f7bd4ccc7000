"""Build the nodes of rules and classes as the parser recognises them."""

from typing import Any, NamedTuple

from elvex2pl.errors import Span
from elvex2pl.reporting.suggestions import did_you_mean, suggestion
from elvex2pl.syntax import bounds, tree
from elvex2pl.syntax.build_values import Flag, Parts, extent
from elvex2pl.syntax.declarations.building import DeclarationBuilder
from elvex2pl.syntax.description import Child, ClassReference, Combination, Definition, Fragment
from elvex2pl.syntax.functions import FUNCTIONS
from elvex2pl.syntax.prolog_calls import misplaced_calls
from elvex2pl.syntax.reading import Reading
from elvex2pl.syntax.scanner import Token
from elvex2pl.syntax.values import Constant, Expression, ListValue, Number, Structure, Variable


class _Head(NamedTuple):
    flags: Parts
    name: Token
    first: Token
    children: tuple[Child, ...] = ()
    exports: frozenset[str] = frozenset()


class _Path(NamedTuple):
    names: tuple[str, ...]
    span: Span


class RuleBuilder(DeclarationBuilder):
    def begin(self, reading: Reading, start: str) -> None:
        super().begin(reading, start)
        self.names: list[str | None] = []
        """The names of the current rule's children; in a class, then of those it needs."""
        self.count = 0
        self.in_class = False
        self.calls_prolog = False
        self.latest: Token | None = None
        """The last token that the parser has taken."""

    # Rules

    def symbols(self, parts: Parts) -> tree.Term:
        return tree.Term(tuple([self.name(token) for token in parts[::2]]), span=extent(parts))

    def child(self, parts: Parts) -> Child:
        named = isinstance(parts[0], Token)
        term, *marks = parts[2:] if named else parts
        return self._marked(
            Child(parts[0].text if named else None, term, span=extent(parts)), marks
        )

    def _marked(self, child: Child, marks: list[Flag]) -> Child:
        rank, unique = child.rank, child.unique
        for name, argument, span, _ in marks:
            if name == "rank" and isinstance(argument, float) and rank is None:
                rank = argument
            elif name == "unique" and isinstance(argument, str):
                unique = (*unique, argument)
            else:
                message = "a child may be followed by one @rank(number), and by @unique(name)"
                self.reading.error(span, message)
        return Child(child.name, child.term, rank, unique, span=child.span)

    def term(self, parts: Parts) -> Any:
        return parts[0]

    def optional_term(self, parts: Parts) -> Child:
        opening, child, _, *marks = parts
        span = extent(parts[:3])
        self.reading.optionals.add(opening.kind)
        if opening.kind == "(" and self.reading.dialect.spelling.tagged:
            message = f"Elvex 2.10 writes an optional term as [{'|'.join(child.term.symbols)}]"
            fix = "If this is a later grammar, drop its section tags and --dialect 2.10."
            self.reading.error(span, message, fix)
        term = tree.Term(child.term.symbols, True, span=span)
        return self._marked(Child(child.name, term, child.rank, child.unique, span=span), marks)

    def _open(self, children: Parts, in_class: bool) -> tuple[Child, ...]:
        self.names, self.count, self.in_class = [], len(children), in_class
        self.expanded = 0
        for child in children:
            if child.name is not None and child.name in self.names:
                self.reading.error(child.span, f"two children are named {child.name}")
            if not in_class and (child.rank is not None or child.unique):
                self.reading.error(child.span, "@rank and @unique apply only in a class")
            self.names.append(child.name)
        return tuple(children)

    def rule_head(self, parts: Parts) -> _Head:
        flags, name, _, *children = parts
        return _Head(flags, name, flags[0].first if flags else name, self._open(children, False))

    def no_block(self, parts: Parts) -> tree.Block:
        return tree.Block(span=parts[0].span)

    def _source(self, first: Token) -> str:
        last = self.latest or first
        text = self.reading.files[first.span.file]
        if last.span.file != first.span.file or last.offset < first.offset:
            return text[first.offset :].partition("\n")[0]
        return text[first.offset : last.offset + len(last.text)]

    def rule(self, parts: Parts) -> None:
        head, body = parts
        flags = self.settled(head.flags, "rule")
        source = self._source(head.first)
        self._check_depth(body, source)
        self._check_calls(body)
        rule = tree.Rule(
            self.name(head.name),
            tuple([child.term for child in head.children]),
            body,
            flags.spaced,
            flags.unordered,
            flags.trace,
            flags.weight,
            source,
            replaces=flags.replaces,
            span=head.name.span,
        )
        for flag in head.flags:
            if flag.name.lower() in ("withspaces", "withoutspaces"):
                self.reading.spacings[rule.span] = flag.name
        self.items.append(rule)
        if flags.bidirectional:
            self.items.append(self._mirrored(rule))

    def _mirrored(self, rule: tree.Rule) -> tree.Rule:
        """``@bidirectional`` adds a rule that differs only by stating the reverse order."""
        if rule.unordered or any(isinstance(node, tree.Order) for node in tree.walk(rule.body)):
            self.reading.error(rule.span, "a @bidirectional rule can have no other order")
        if len(rule.terms) < 2:
            return rule
        order = tree.Order("chain", tuple(range(len(rule.terms), 0, -1)), span=rule.span)
        body = tree.changed(rule.body, statements=(*rule.body.statements, order))
        return tree.changed(rule, body=body)

    def _check_calls(self, body: tree.Block) -> None:
        for fault in misplaced_calls(body) if self.calls_prolog else ():
            self.reading.error(*fault)

    def _check_depth(self, body: tree.Block, source: str) -> None:
        """Chains of operators and of ``else if`` make a deep tree without any nesting."""
        level: list[Any] = [body] if len(source) > 100 or source[-1:] not in "};" else []
        depth = 0
        while level:
            depth += 1
            if depth > bounds.DEEPEST:
                message = "the nesting limit was reached: this chain is too long"
                raise self.reading.limit(level[0].span, message, "Split it into several.")
            level = [below for node in level for below in tree.children(node)]
        bounds.make_room(depth)
        if depth > self.reading.limits.nesting:
            self._check_branches(body, 0)

    def _check_branches(self, node: Any, nesting: int) -> None:
        """A body without braces is nested all the same, unless it follows ``else``."""
        if nesting > bounds.nesting_limit(self.reading.limits):
            span = node.span
            raise bounds.too_deep(span, self.reading.limits, self.reading.source_line(span))
        for below in tree.children(node):
            opens = isinstance(below, tree.If | tree.Deferred | tree.Foreach)
            chained = isinstance(node, tree.If) and below is node.otherwise
            self._check_branches(below, nesting + (opens and not chained))

    # Classes

    def class_name(self, parts: Parts) -> _Head:
        *flags, at, _, name = parts
        self.reading.newer = True
        return _Head(flags, name, flags[0].first if flags else at)

    def exports(self, parts: Parts) -> frozenset[str]:
        return frozenset(token.text[1:] for token in parts[1::2])

    def fragment_head(self, parts: Parts) -> Any:
        head, exports, _, *children = parts
        return head._replace(children=self._open(children, True), exports=exports)

    def fragment(self, parts: Parts) -> None:
        head, body = parts
        needs = tuple(name for name in self.names[self.count :] if name)
        flags, source = self.settled(head.flags, "class"), self._source(head.first)
        self._check_depth(body, source)
        self._check_calls(body)
        name, span = head.name.text, head.name.span
        self.items.append(
            Fragment(name, head.children, needs, head.exports, body, flags, source, span=span)
        )

    def class_definition(self, parts: Parts) -> None:
        self._define(parts[0], parts[2], True)

    def definition(self, parts: Parts) -> None:
        flags, name, _, combination, _ = parts
        self._define(_Head(flags, name, flags[0].first if flags else name), combination, False)

    def _define(self, head: _Head, combination: Any, is_class: bool) -> None:
        flags = self.settled(head.flags, "class" if is_class else "definition")
        name, source = head.name, self._source(head.first)
        self.items.append(
            Definition(name.text, combination, is_class, flags, source, span=name.span)
        )

    def any_class(self, parts: Parts) -> Combination:
        return Combination(parts[1].kind, tuple(parts[::2]), span=extent(parts))

    all_classes = any_class

    def class_reference(self, parts: Parts) -> ClassReference:
        return ClassReference(parts[0].text, span=parts[0].span)

    def optional_class(self, parts: Parts) -> Any:
        nothing = Combination("&", ())
        if isinstance(parts[0], Combination) and nothing in parts[0].parts:
            return parts[0]
        return Combination("|", (parts[0], nothing), span=extent(parts))

    def group(self, parts: Parts) -> Any:
        return parts[1]

    # Arrows

    def position(self, parts: Parts) -> Any:
        return parts[0]

    def _whole(self, text: str, span: Span) -> int:
        if text.isdigit() and len(text) < 10:
            return int(text)
        self.reading.error(span, f"{text} is not the number of a term")
        return 1

    def _position(self, token: Token) -> int:
        name = token.text
        if token.kind == "NUMBER":
            position = self._whole(name, token.span)
            if self.in_class and not 1 <= position <= self.count:
                fix = "Name the children that other classes provide."
                self.reading.error(token.span, f"this class has no child {position}", fix)
                return 1
            return position
        if name not in self.names:
            if not self.in_class:
                fix = did_you_mean(name, filter(None, self.names)) or (
                    f"Name a child on the right side, as in {name}:NP."
                )
                self.reading.error(token.span, f"no child of this rule is named {name}", fix)
                return 1
            self.names.append(name)
        return self.names.index(name) + 1

    def path(self, parts: Parts) -> _Path | None:
        if not parts:
            return None
        names = tuple([self.name(token) for token in parts[1::2]])
        if len(names) > 1:
            self.reading.needs_228(extent(parts), "paths of several steps")
        return _Path(names, extent(parts))

    def inherited(self, parts: Parts) -> tree.Inherited:
        path = parts[1]
        return tree.Inherited(path.names if path else (), span=extent(parts[: 1 + bool(path)]))

    def synthesized(self, parts: Parts) -> tree.Synthesized:
        return tree.Synthesized(span=parts[0].span)

    def child_inherited(self, parts: Parts) -> tree.ChildInherited:
        position = self._position(parts[1]) if self.in_rules else 1
        return tree.ChildInherited(position, span=extent(parts))

    def child_synthesized(self, parts: Parts) -> tree.ChildSynthesized:
        path = parts[-1]
        span = extent(parts if path else parts[:-1])
        position = 1
        if self.in_rules and len(parts) == 3:
            position = self._position(parts[1])
        elif self.in_rules and not self.reading.classic:
            self.reading.error(span, "⇓ needs the number or the name of a child", "Write ⇓1.")
        return tree.ChildSynthesized(position, path.names if path else (), span=span)

    def arrow_value(self, parts: Parts) -> Any:
        arrow = parts[0]
        if not self.in_rules:
            self.reading.error(arrow.span, "an arrow has a value only inside a rule")
        elif isinstance(arrow, tree.Synthesized | tree.ChildInherited):
            fix = "Of the arrows, only ↑ and ⇓ can."
            self.reading.error(arrow.span, "this arrow cannot stand in a structure or list", fix)
        elif isinstance(arrow, tree.Inherited) or arrow.path:
            self.reading.needs_228(arrow.span, "↑ and paths as values")
        return arrow

    def present(self, parts: Parts) -> tree.Present:
        token, span = parts[1], extent(parts)
        choice = self._whole(parts[3].text, parts[3].span) if len(parts) > 2 else None
        if token.kind == "NUMBER" and "." in token.text and choice is None:
            self.reading.older = True
            number, _, after = token.text.partition(".")
            token, choice = token._replace(text=number), self._whole(after, token.span)
        return tree.Present(self._position(token), choice, span=span)

    # Statements

    def block(self, parts: Parts) -> tree.Block:
        return tree.Block(tuple(parts[1:-1]), span=parts[0].span)

    def guard(self, parts: Parts) -> tree.Guard:
        return tree.Guard(parts[0], span=extent(parts))

    def match(self, parts: Parts) -> tree.Match:
        self._check_subject(parts[2])
        return tree.Match(parts[0], parts[2], span=extent(parts))

    def match_first_entry(self, parts: Parts) -> tree.Block:
        """``P ⊂ search(n, X);`` is ``{ <$h::$t> = search X on n; P ⊂ $h; }``."""
        self.reading.early = True
        # Only the versions with PRED have it.
        self.reading.heads["PRED"] += 1
        pattern, _, word, _, *category, subject, _, _ = parts
        span = extent(parts)
        first, others = (
            Variable(f"{name}_{word.offset}", span=span) for name in ("entry", "entries")
        )
        found = tree.Search(subject, category[0].text if category else "", span=span)
        split = tree.Assign(ListValue((first,), others, span=span), found, span=span)
        return tree.Block((split, tree.Match(pattern, first, span=span)), span=span)

    def _check_subject(self, subject: Expression) -> None:
        if not isinstance(subject, tree.Inherited | tree.ChildSynthesized | Variable):
            self.reading.error(subject.span, "the right side of ⊂ must be ↑, a ⇓ or a variable")

    def assign(self, parts: Parts) -> tree.Assign:
        target, _, value, _ = parts
        if fault := _assignment_fault(target, value):
            self.reading.error(*fault)
        elif isinstance(value, tree.Inherited | tree.ChildSynthesized) and value.path:
            self.reading.needs_228(value.span, "the assignment of a path")
        return tree.Assign(target, value, span=extent(parts))

    def attest(self, parts: Parts) -> tree.Attest:
        return tree.Attest(parts[1], span=extent(parts))

    def conditional(self, parts: Parts) -> tree.If:
        otherwise = parts[6] if len(parts) > 5 else None
        return tree.If(parts[2], parts[4], otherwise, span=extent(parts[:4]))

    def deferred(self, parts: Parts) -> tree.Deferred:
        return tree.Deferred(parts[2], parts[4], span=extent(parts[:4]))

    def foreach(self, parts: Parts) -> tree.Foreach:
        self.reading.older = True
        return tree.Foreach(self.variable(parts[1:]), parts[3], parts[4], span=extent(parts[:4]))

    def output(self, parts: Parts) -> tree.Print:
        return tree.Print(parts[0].kind, tuple(parts[1:-1:2]), span=extent(parts))

    def enclosed_output(self, parts: Parts) -> tree.Print:
        self.reading.early = True
        return tree.Print(parts[0].kind, tuple(parts[2:-2:2]), span=extent(parts))

    def _order(self, kind: str, tokens: Parts, parts: Parts, path: tuple[str, ...] = ()) -> Any:
        span = extent([part for part in parts if part])
        self.reading.newer = True
        if not self.in_class and not any(self.names):
            self.reading.needs_228(span, "order")
        positions: list[int] = []
        for token in tokens:
            known = len(self.reading.errors)
            position = self._position(token)
            if len(self.reading.errors) > known:
                continue
            if not 1 <= position <= len(self.names):
                message = f"there is no term {position}: the rule has {self.count}"
                self.reading.error(token.span, message)
            elif position in positions:
                self.reading.error(token.span, f"this order names {token.text} twice")
            positions.append(position)
        return tree.Order(kind, tuple(positions), path, span=span)

    def order_chain(self, parts: Parts) -> Any:
        return self._order("chain", parts[1:-1:2], parts)

    def order_end(self, parts: Parts) -> Any:
        return self._order("first" if parts[1].kind == "<<" else "last", [parts[2]], parts)

    def order_by(self, parts: Parts) -> Any:
        arrow, path = parts[-3:-1]
        if not path:
            self.reading.error(arrow.span, f"name the feature to order by: {arrow.text}.size")
        return self._order("by" + arrow.kind, parts[1:-4:2], parts, path.names if path else ())

    # Expressions

    def binary(self, parts: Parts) -> tree.Operation:
        return tree.Operation(parts[1].kind, (parts[0], parts[2]), span=extent(parts))

    def subsumes(self, parts: Parts) -> tree.Operation:
        self.reading.needs_228(parts[1].span, "⊂ as a condition")
        if not isinstance(parts[0], Structure):
            self.reading.error(parts[0].span, "the left side of ⊂ must be a structure")
        self._check_subject(parts[2])
        return self.binary(parts)

    def unary(self, parts: Parts) -> Expression:
        operator, operand = parts
        if operator.kind == "-" and isinstance(operand, Number):
            return Number(-operand.value, span=extent(parts))
        return tree.Operation(operator.kind, (operand,), span=extent(parts))

    def datum_operand(self, parts: Parts) -> Any:
        if isinstance(parts[0], Constant) and parts[0].name == "_":
            self.reading.older = True
        return parts[0]

    def call(self, parts: Parts) -> tree.Operation:
        name, span, operands = parts[0].text, parts[0].span, tuple(parts[2:-1:2])
        if (function := FUNCTIONS.get(name)) is None:
            fix = did_you_mean(name, FUNCTIONS) or f"The functions are {', '.join(FUNCTIONS)}."
            self.reading.error(span, f"unknown function {name}", fix)
        elif len(operands) not in function.arities:
            counts = " or ".join(map(str, function.arities))
            wanted = f"{counts} argument{'s' * (counts != '1')}"
            self.reading.error(span, f"{name} takes {wanted}, but has {len(operands)} here")
        elif function.since == "2.28":
            self.reading.needs_228(span, name)
        return tree.Operation(name, operands, span=extent(parts))

    def prolog_call(self, parts: Parts) -> tree.PrologCall:
        self.calls_prolog = True
        return tree.PrologCall(parts[1].text, tuple(parts[3:-1:2]), span=extent(parts))

    def search(self, parts: Parts) -> tree.Search:
        self.reading.older = True
        return tree.Search(parts[1], parts[3].text, span=extent(parts))

    def sort(self, parts: Parts) -> tree.Sort:
        return tree.Sort(parts[1], parts[3].text if len(parts) > 2 else None, span=extent(parts))


def _assignment_fault(target: Expression, value: Expression) -> tuple[Span, str, str] | None:
    operator = value.operator if isinstance(value, tree.Operation) else ""
    is_arrow = isinstance(value, tree.Inherited | tree.ChildSynthesized)
    if isinstance(value, tree.PrologCall):
        return None  # misplaced_calls reports it.
    if isinstance(target, tree.Inherited):
        return target.span, "↑ is what the rule receives, and cannot be assigned", suggestion(["⇑"])
    if isinstance(target, tree.ChildSynthesized):
        return target.span, "⇓ is what a child returns, and cannot be assigned", suggestion(["↓"])
    if isinstance(target, ListValue):
        parts = (*target.items, target.tail)
        if len(parts) != 2 or not all(isinstance(part, Variable) for part in parts):
            return target.span, "a list is taken apart as <$head::$tail>", ""
        if not (
            isinstance(value, Variable | ListValue | tree.Search | tree.Sort)
            or operator == "reverse"
            or (isinstance(value, tree.Inherited | tree.ChildSynthesized) and value.path)
        ):
            return value.span, "only a list, a variable, a path or a search can be taken apart", ""
    elif isinstance(target, Variable):
        if isinstance(value, tree.ChildInherited | tree.Synthesized | tree.Present) or (
            isinstance(value, Constant) and value.name != "TRUE"
        ):
            return value.span, "a variable cannot be given a bare NIL, _, ⇑, ↓ or #", ""
    elif not (is_arrow or operator == "∪" or isinstance(value, Variable | Structure)):
        message = "↓ and ⇑ can only be given a structure, a variable, ↑, a ⇓ or a ∪ of those"
        return (
            value.span,
            message,
            suggestion(["⇓"]) if isinstance(value, tree.ChildInherited) else "",
        )
    return None

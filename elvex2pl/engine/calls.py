"""Run goals through ``prolog/commands/bridge.pl``, and read its replies."""

import json
import operator
from collections.abc import Generator, Iterator
from itertools import pairwise
from typing import Any

from elvex2pl.engine.budget import Budget, limit_error
from elvex2pl.engine.machine import Machine, Query
from elvex2pl.errors import Diagnostic, ElvexError, Span
from elvex2pl.limits import DEFAULT_LIMITS, Limits
from elvex2pl.reporting.notices import HeldWarnings, Printer, print_aside

_UNBOUNDED_STACK = 1 << 36
_decode = json.JSONDecoder(strict=False).raw_decode


def call(
    goal: str,
    template: str = "true",
    *,
    limits: Limits | None = DEFAULT_LIMITS,
    printer: Printer = print_aside,
) -> Any:
    """Return ``template`` as the first solution of ``goal`` binds it, or None without one."""
    found = list(stream(goal, template, limits=limits, printer=printer, limit=1))
    return found[0] if found else None


def stream(
    goal: str,
    template: str,
    *,
    limits: Limits | None = DEFAULT_LIMITS,
    printer: Printer = print_aside,
    limit: int | None = None,
) -> Iterator[Any]:
    """Yield ``template`` for each solution of ``goal``, seeking each only when it is asked for."""
    for batch in batches(goal, template, limits=limits, printer=printer, limit=limit, sizes=(1, 1)):
        yield from batch


def batches(
    goal: str,
    template: str,
    *,
    limits: Limits | None = DEFAULT_LIMITS,
    printer: Printer = print_aside,
    limit: int | None = None,
    sizes: tuple[int, int] = (16, 2048),
) -> Generator[list[Any], None, None]:
    """Like ``stream``, but in lists, which is far faster for many small answers.

    The lists are never empty, and grow from the first of ``sizes`` to at most the second. An
    error is raised after the answers that came before it. With ``limits=None``, not even Ctrl-C
    stops the goal.
    """
    from elvex2pl.engine.modules import running_machine

    if limit is not None and operator.index(limit) < 1:
        if limit:
            raise ValueError(f"the number of answers cannot be {limit}")
        return
    machine = running_machine()
    budget = limits and Budget(limits)
    stack = budget.stack_bytes if budget else _UNBOUNDED_STACK
    request = f"request({stack},{sizes[0]},{sizes[1]},{limit or 'all'},({template}),({goal}\n))"
    query = Query(_encoded(request), budget or None)
    held = HeldWarnings()
    try:
        while True:
            answers, printed, ending = _step(machine, query)
            error = query.stopped_by
            if error is None and ending not in ("more", "end"):
                error = _error(query, *ending)
            if error:
                machine.abandon(query)
            elif ending == "end":
                machine.finish(query)
            for channel, text in printed:
                if channel == "if_shown":
                    held.add(text)
                else:
                    printer(channel, text)
            for text in held.shown_in(answers):
                printer("recurring", text)
            if answers:
                yield answers
            if error:
                raise error
            if ending == "end":
                return
    finally:
        machine.abandon(query)


def _encoded(request: str) -> bytes:
    try:
        return request.encode()
    except UnicodeEncodeError as error:
        code = ord(request[error.start])
        raise ElvexError(f"the text holds U+{code:04X}, which is not a character") from None


def _step(machine: Machine, query: Query) -> Any:
    reply = machine.step(query)
    if query.stopped_by and not (reply and isinstance(query.stopped_by, ElvexError)):
        raise query.stopped_by
    if reply is None:
        # The bridge catches everything, so it can only have lacked room to write its reply.
        raise _error(query, "overflow", "", "", 0, "")
    try:
        return _read_reply(reply)
    except RecursionError:
        raise limit_error("", "the answer is nested too deeply for Python to read") from None


def _read_reply(reply: str) -> Any:
    try:
        fields, end = _decode(reply)
    except ValueError:
        # int() refuses thousands of digits.
        from decimal import Decimal

        lenient = json.JSONDecoder(strict=False, parse_int=lambda digits: int(Decimal(digits)))
        fields, end = lenient.raw_decode(reply)
    if isinstance(fields[0], dict):
        fields[0] = [reply[end + start : end + stop] for start, stop in pairwise(fields[0]["ends"])]
    return fields


def _error(query: Query, kind: str, name: str, file: str, line: int, message: str) -> ElvexError:
    if kind == "overflow":
        return (query.budget or Budget(DEFAULT_LIMITS)).memory_error()
    if kind == "limit":
        return limit_error(name, message, Span(file, line))
    return ElvexError(Diagnostic(Span(file, line), message))

"""The ``elvex2pl`` command. Each subcommand is a module, imported only when it is run.

A subcommand raises ``ElvexError`` or ``LimitError`` and leaves the message and the exit status
to this module. For any other status it calls ``click.get_current_context().exit``.
"""

import atexit
import gc
import io
import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import Any

import click

from elvex2pl import __version__
from elvex2pl.errors import NOWHERE, Diagnostic, ElvexError, LimitError
from elvex2pl.reporting.notices import ElvexWarning, warn

COMMANDS = {
    "generate": "generate:generate",
    "parse": "parse:parse",
    "describe": "describe:describe",
    "new": "new:new",
    "check": "check:check",
    "explain": "explain:explain",
    "test": "examples:run_examples",
    "tree": "tree:tree",
    "query": "query:query",
    "repl": "repl:repl",
    "compile": "compile:compile_",
    "expand": "expand:expand",
    "inflect": "inflect:inflect",
    "schema": "schema:schema",
    "import-lexicon": "import_lexicon:import_lexicon",
    "elvex": "elvex:elvex",
    "elvexdebug": "elvex:elvexdebug",
    "elvexlexicon": "elvexlexicon:elvexlexicon",
    "elvexbuildlexicon": "elvexlexicon:elvexbuildlexicon",
    "elvexpostedition": "postedition:elvexpostedition",
    "elvexpostedition_en": "postedition:elvexpostedition_en",
    "elvexpostedition_fr": "postedition:elvexpostedition_fr",
}
"""Each subcommand's ``module:function`` in this package, in the order of ``--help``. One whose
name starts with ``elvex`` also runs when the program is called through a link of that name."""

NO_TEXT, MISTAKE, LIMIT, INTERRUPTED = 1, 2, 3, 130

FAILURE_STATUS = "elvex2pl.failure_status"
"""The key of ``Context.meta`` under which a command may put its one status for all errors."""


def status_of(error: ElvexError) -> int:
    return LIMIT if isinstance(error, LimitError) else MISTAKE


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module, function = COMMANDS[cmd_name].split(":")
        command: click.Command = getattr(import_module(f"{__name__}.{module}"), function)
        return command

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        name, command, rest = super().resolve_command(ctx, args)
        if command:
            _warn_of_repeated_files(command, rest)
        return name, command, rest

    def main(self, args: Sequence[str] | None = None, *rest: Any, **options: Any) -> Any:
        if args is None:
            _leave_ascii_mode()
            # Most runs are short, and collecting their modules' objects would be a tenth of them.
            gc.set_threshold(100_000)
            atexit.register(gc.freeze)
            called = os.path.basename(sys.argv[0])
            if called.startswith("elvex") and called in COMMANDS:
                args, options = [called, *sys.argv[1:]], options | {"prog_name": "elvex2pl"}
        _prepare_streams()
        return super().main(args, *rest, **options)

    def invoke(self, ctx: click.Context) -> None:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("default", ElvexWarning)
                warnings.showwarning = _show_warning
                try:
                    super().invoke(ctx)
                finally:
                    sys.stdout.flush()
        except ElvexError as error:
            _fail(ctx, str(error), status_of(error))
        except (MemoryError, RecursionError) as error:
            lack = "memory" if isinstance(error, MemoryError) else "stack: the nesting is too deep"
            _fail(ctx, f"error: a limit was reached: Python ran out of {lack}", LIMIT)
        except KeyboardInterrupt:
            _fail(ctx, "interrupted", INTERRUPTED)
        except BrokenPipeError:
            _discard(sys.stdout)
            _discard(sys.stderr)
        except OSError as error:
            _discard(sys.stdout)
            subject = error.filename or "cannot write the output"
            _fail(ctx, f"error: {subject}: {error.strerror or error}", MISTAKE)


def _warn_of_repeated_files(command: click.Command, arguments: list[str]) -> None:
    """Of an option that is given twice, click keeps the last value without a word."""
    context = click.Context(command, resilient_parsing=True, **command.context_settings)
    values, _, given = command.make_parser(context).parse_args(list(arguments))
    for option in dict.fromkeys(given):
        names_file = isinstance(option.type, click.Path) or option.name in ("grammar", "postedit")
        if names_file and not option.multiple and (times := given.count(option)) > 1:
            name = option.name or ""
            message = f"{option.opts[-1]} is given {times} times, and only {values[name]} is used"
            joins = name in ("rules", "lexicon", "macros")
            fix = "To use them all, name one file that has an #include line for each." * joins
            warn(Diagnostic(NOWHERE, message, "warning", fix=fix))


def _leave_ascii_mode() -> None:
    """Start again if Python could not open a file whose name has an accent."""
    if sys.getfilesystemencoding() == "ascii" and "utf8" not in sys._xoptions:
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])


def _prepare_streams() -> None:
    """Write UTF-8 whatever the locale, and let a closed stream swallow what it gets."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def _discard(stream: Any) -> None:
    """Keep Python from failing again, at exit, on output that cannot be written."""
    try:
        stream.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    text = str(message)
    print(text if "warning: " in text else f"warning: {text}", file=sys.stderr)


def _fail(ctx: click.Context, message: str, status: int) -> None:
    try:
        print(message, file=sys.stderr, flush=True)
    except OSError:
        _discard(sys.stderr)
    ctx.exit(status if status == INTERRUPTED else ctx.meta.get(FAILURE_STATUS, status))


@click.group("elvex2pl", _Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="elvex2pl")
def main() -> None:
    """Generate text from Elvex grammars, by compiling them to Prolog.

    Exit status: 0 all inputs were answered, 1 some input has no text, 2 a mistake in the call,
    the grammar or an input, 3 a limit was reached.
    """

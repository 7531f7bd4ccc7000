"""What the commands named after Elvex's programs share: their flags' style and exit status."""

from typing import Any

import click

from elvex2pl.cli import FAILURE_STATUS
from elvex2pl.reporting.suggestions import near_names

FAILURE = 1
"""The only status that the original programs fail with."""


class OriginalCommand(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        try:
            self._reject_unknown_flags(ctx, args)
            return super().parse_args(ctx, args)
        except click.UsageError as error:
            error.show()
            ctx.exit(FAILURE)

    def invoke(self, ctx: click.Context) -> Any:
        ctx.meta[FAILURE_STATUS] = FAILURE
        try:
            return super().invoke(ctx)
        except click.UsageError as error:
            error.ctx = ctx
            error.show()
            ctx.exit(FAILURE)

    def _reject_unknown_flags(self, ctx: click.Context, args: list[str]) -> None:
        """click would read a misspelt ``-rulesfile`` as ``-r``, ``-u`` and so on."""
        options = (param for param in self.get_params(ctx) if isinstance(param, click.Option))
        known = {flag: option for option in options for flag in option.opts}
        words = iter(args)
        for word in words:
            flag, equals, _ = word.partition("=")
            if word == "--":
                return
            if flag in known:
                if not (known[flag].is_flag or equals):
                    next(words, None)
            elif word.startswith("-") and word != "-":
                raise click.NoSuchOption(flag, possibilities=near_names(flag, known), ctx=ctx)

"""The `idisc` command. Each command imports what it needs when it runs, so that `--help` is instant."""

import io
import os
import shlex
import sys
from typing import Any

import click

from idisc.cli.build import build
from idisc.cli.check import check
from idisc.cli.convert import convert
from idisc.cli.export import export
from idisc.cli.lti import lti
from idisc.cli.paths import paths
from idisc.cli.search import search
from idisc.cli.serve import serve
from idisc.cli.terminal import local, plain


class _Commands(click.Group):
    """Turns bad input into one message and exit status 1."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] not in self.commands and os.path.exists(args[0]):  # noqa: PTH110 (it never raises)
            ctx.fail(plain(f"A command comes first, as in: idisc serve {shlex.quote(args[0])}"))
        return super().resolve_command(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        from idisc.errors import QueryError
        from topicmaps.errors import TopicMapError

        try:
            return super().invoke(ctx)
        except (TopicMapError, QueryError) as error:
            raise click.ClickException(local(error)) from None
        except BrokenPipeError:
            raise
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            raise click.ClickException(plain(f"{place}{error.strerror or error}.")) from None


@click.group(
    cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100}
)
@click.version_option(package_name="idisc")
def main() -> None:
    """See a course or any topic map whole, as a rotatable disc.

    Start with `idisc serve`, which shows an example course.
    """
    for stream in (sys.stdout, sys.stderr):
        # A name that the terminal's code page lacks is no reason to fail.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


for command in (serve, check, search, convert, build, export, paths, lti):
    main.add_command(command)

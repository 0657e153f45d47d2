"""The `nearcap` command.

Each command imports the library only when it runs: `--cache` must be known before the first
kernel is defined, and `--help` should be quick.
"""

import sys
from typing import Any

import click

from nearcap._memory import collect_seldom
from nearcap.errors import InputError, RunError
from nearcap_book.cli import interrupts, options
from nearcap_book.cli.cache import cache
from nearcap_book.cli.copies import copy_notebooks
from nearcap_book.cli.export import export
from nearcap_book.cli.listing import parameters
from nearcap_book.cli.notebooks import book, figures, run, verify
from nearcap_book.cli.plot import plot
from nearcap_book.cli.simulate import simulate


class _Commands(click.Group):
    def resolve_command(self, context: click.Context, arguments: list[str]) -> Any:
        name, command, rest = super().resolve_command(context, arguments)
        if command is not None:
            options.note_overridden(command, rest)
        return name, command, rest

    def invoke(self, context: click.Context) -> Any:
        try:
            return super().invoke(context)
        except (click.exceptions.Exit, click.Abort, BrokenPipeError):
            raise
        except KeyboardInterrupt:
            click.echo(interrupts.MESSAGE, err=True)
            sys.exit(interrupts.STATUS)
        except InputError as error:
            click.echo(f"Error: {error}", err=True)
            sys.exit(2)
        except (RunError, OSError, MemoryError) as error:
            raise click.ClickException(str(error) or "out of memory") from None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="nearcap")
def main() -> None:
    """Reproduce five papers on codes near channel capacity."""
    collect_seldom()
    # Where this is installed, jsonschema, which nbformat imports, spends a second on compiling a
    # grammar of addresses. No notebook is checked against it, and jsonschema does without.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]


for _command in (
    book,
    figures,
    verify,
    run,
    parameters,
    copy_notebooks,
    simulate,
    plot,
    export,
    cache,
):
    main.add_command(_command)

"""The options that several commands share."""

import os
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

import click

from nearcap import _cache
from nearcap._notes import note

FOLDER = click.Path(file_okay=False, path_type=Path)
FILE = click.Path(dir_okay=False, path_type=Path)
Command = Callable[..., Any]


def _use_cache(context: click.Context, option: click.Parameter, folder: Path | None) -> None:
    if folder is not None:
        before = os.environ.get(_cache.VARIABLE, "")  # an empty value counts as none
        os.environ[_cache.VARIABLE] = str(folder.absolute())  # kernels and workers inherit it
        context.find_root().call_on_close(lambda: os.environ.update({_cache.VARIABLE: before}))


def _together(*options: Callable[[Command], Command]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


seed = click.option("--seed", metavar="N", help="Seeds every random draw.  [default: 1]")
cache = click.option(
    "--cache",
    type=FOLDER,
    metavar="DIR",
    callback=_use_cache,
    expose_value=False,
    help="Keeps counts and compiled code.  [default: $NEARCAP_CACHE, or the user's cache]",
)

simulation = _together(
    seed,
    click.option("--workers", metavar="N", help="Local processes.  [default: one per core]"),
    cache,
    click.option("--scheduler", metavar="ADDRESS", help="Run the batches on this Dask scheduler."),
)

named_values = _together(
    click.option(
        "-p",
        "--parameter",
        "pairs",
        nargs=2,
        multiple=True,
        metavar="NAME VALUE",
        help="Set a parameter. `nearcap parameters` lists them.",
    ),
    click.option(
        "-f",
        "--parameters-file",
        "file",
        type=FILE,
        help="A YAML file of parameters, which -p overrides.",
    ),
)


def given(values: dict[str, Any]) -> dict[str, Any]:
    """The options that the user set."""
    return {name: value for name, value in values.items() if value not in (None, ())}


def collect(pairs: Sequence[tuple[str, str]], file: Path | None) -> dict[str, Any]:
    """The values of `named_values`, by name."""
    from nearcap.parameters import Repeated, read_values

    values = read_values(file) if file else {}
    typed: dict[str, list[str]] = {}
    for name, value in pairs:
        typed.setdefault(name.replace("-", "_"), []).append(value)
    return values | {name: Repeated(its) if its[1:] else its[0] for name, its in typed.items()}


def _typed_options(
    command: click.Command, arguments: list[str]
) -> Iterator[tuple[click.Option, list[str]]]:
    """Each option that takes values, as often as it was typed, with its values."""
    known = {
        flag: option
        for option in command.params
        if isinstance(option, click.Option) and not option.is_flag
        for flag in option.opts
    }
    words = iter(arguments)
    for word in words:
        if word == "--":
            return
        # The first value may be attached, as in --seed=2 or -pn.
        flag, *values = word.split("=", 1) if word.startswith("--") else (word[:2], word[2:])
        if option := known.get(flag):
            values = [] if word == flag else values
            yield option, [*values, *islice(words, option.nargs - len(values))]


def note_overridden(command: click.Command, arguments: list[str]) -> None:
    """Name each option that another makes void. click would drop it without a word."""
    typed = list(_typed_options(command, arguments))
    names = {values[0] for option, values in typed if option.name == "pairs" and values}
    for option, times in Counter(option for option, _ in typed).items():
        if times > 1 and not option.multiple:
            note(f"{option.opts[0]} is given {times} times, and the last is used")
        if option.name in names:
            note(f"{option.opts[0]} is used, and not -p {option.name}")
    if {"workers", "scheduler"} <= {option.name for option, _ in typed}:
        note("--workers is not used, since the scheduler's workers run the batches")

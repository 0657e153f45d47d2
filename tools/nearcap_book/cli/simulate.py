"""The command that simulates one curve."""

from functools import partial
from pathlib import Path
from typing import Any

import click

from nearcap._memory import keep_freed_memory
from nearcap_book.cli import interrupts, options

_points = partial(click.option, metavar="LIST", multiple=True)


@click.command()
@click.argument("code")
@options.named_values
@_points("--ebn0", help="Eb/N0 in dB on the AWGN channel, as in -1,0,0.5 or 0:0.5:3.")
@_points("--esn0", help="Es/N0 in dB: the energy of a bit sent, whatever the rate.")
@_points("--erasure", help="Erasure probabilities of the BEC.")
@_points("--crossover", help="Crossover probabilities of the BSC.")
@click.option(
    "--channel",
    metavar="MATRIX",
    multiple=True,
    help="A point on any channel, by its rows P(y|0) and P(y|1), as in [[1,0],[0.3,0.7]].",
)
@click.option("--target-fer", metavar="RATE", help="End after the first point with a lower FER.")
@click.option("--target-ber", metavar="RATE", help="End after the first point with a lower BER.")
@click.option("--min-errors", metavar="N", help="Frames in error that end a point.  [default: 100]")
@click.option("--max-frames", metavar="N", help="Frames that end a point.  [default: 100000]")
@click.option("--plot", type=options.FILE, help="Also draw the curve, as .svg, .pdf or .png.")
@options.simulation
def simulate(
    code: str, pairs: list[tuple[str, str]], file: Path | None, plot: Path | None, **settings: Any
) -> None:
    """Simulate one curve of CODE and print it as CSV.

    `nearcap parameters` lists the codes. A LIST may hold ranges, start:step:end, and may be
    repeated. If interrupted, it prints the points that are finished. Run again, also with higher
    limits, it continues from the stored counts. With a target, the points run from the worst
    channel to the best, until either target is met.
    """
    from nearcap import _checks
    from nearcap.codes import all_codes
    from nearcap.parameters import Repeated, naming_lines
    from nearcap_book.cli.sweep import Rows, Sweep

    codes, values = all_codes(), options.collect(pairs, file)
    chosen = codes[_checks.known_name("code", code, codes)].read(values)
    lists = {name: Repeated(its) for name, its in settings.items() if isinstance(its, tuple)}
    matrices = {"channel": settings["channel"]}  # each is one point, and not a list of them
    sweep = Sweep.read(options.given(settings | lists | matrices))
    if plot is not None:
        from nearcap_book.cli import overlay

        overlay.require_figure_file("--plot", plot)
    keep_freed_memory()  # with one worker, the batches run in this process
    rows = Rows(sweep, chosen)
    try:
        with interrupts.without_delay(rows.print), naming_lines(values, chosen.defaults()):
            sweep.simulate(chosen, code, rows)
    finally:
        rows.print()
    if plot is not None:
        shown = (pair for pair in chosen if pair[1] is not None and pair[1] is not False)
        title = ", ".join(f"{name} = {value}" for name, value in shown)
        points = [(sweep.points[index], found) for index, found in rows.estimates.items()]
        overlay.save(overlay.draw_sweep(points, sweep.column, f"{code}: {title}"), plot)

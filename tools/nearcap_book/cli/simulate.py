"""The command that simulates a curve."""

import threading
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
@click.option(
    "--sweep",
    nargs=2,
    metavar="NAME LIST",
    help="Simulate a curve for each of several values of one parameter.",
)
@_points("--ebn0", help="Eb/N0 in dB on the AWGN channel, as in -1,0,0.5 or 0:0.5:3.")
@_points("--esn0", help="Es/N0 in dB: the energy per bit sent, whatever the rate.")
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
    code: str,
    pairs: list[tuple[str, str]],
    file: Path | None,
    sweep: tuple[str, str] | None,
    plot: Path | None,
    **settings: Any,
) -> None:
    """Simulate the error rates of CODE and print them as CSV.

    `nearcap parameters` lists the codes. A LIST may hold ranges, start:step:end, and a list of
    points may be repeated. If interrupted, it prints the points that are finished. Run again, also
    with higher limits, it continues from the stored counts. With a target, the points run from the
    worst channel to the best, until either target is met.
    """
    from nearcap._notes import tell
    from nearcap._simulation.run import Simulation
    from nearcap._text_tables.writing import to_csv
    from nearcap.parameters import Repeated

    if plot is not None:
        from nearcap._curves import drawing

        drawing.require_figure_file("--plot", plot)
    lists = {name: Repeated(its) for name, its in settings.items() if isinstance(its, tuple)}
    matrices = {"channel": settings["channel"]}  # each is one point, and not a list of them
    given = options.given(settings | lists | matrices)
    unprinted = threading.Lock()

    def print_once() -> None:
        """However the command ends, and from whichever thread comes first."""
        if (rows := simulation.rows()) and unprinted.acquire(blocking=False):
            click.echo(to_csv(rows), nl=False)
            if len(rows) < simulation.wanted():
                tell(f"\n{len(rows)} of the {simulation.wanted()} points are finished.")

    keep_freed_memory()  # with one worker, the batches run in this process
    with interrupts.without_delay():  # a large code takes long to build
        simulation = Simulation(code, options.collect(pairs, file), given, sweep)
    tell("\n".join(simulation.sizes()))
    try:
        with interrupts.without_delay(print_once):
            simulation.run()
    finally:
        print_once()
    if plot is not None:
        simulation.save_figure(plot)

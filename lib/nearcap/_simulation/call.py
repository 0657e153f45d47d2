"""`nearcap.simulate`, the command of that name as a Python function."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from nearcap._curves.results import Results
from nearcap._keywords import flags_as_keywords
from nearcap._notes import tell
from nearcap._simulation.options import Options
from nearcap._simulation.run import Simulation
from nearcap.errors import InputError
from nearcap.parameters import read_values


def simulate(
    code: Any,
    *,
    sweep: Mapping[str, Any] | tuple[str, Any] | None = None,
    parameters_file: str | os.PathLike[str] | None = None,
    plot: str | os.PathLike[str] | None = None,
    **values: Any,
) -> Results:
    """Measure the bit and frame error rates of a code, with 95% intervals.

    It takes what the command `nearcap simulate` takes, under the same names, and gives the same
    counts. Give the points of exactly one of `ebn0`, `esn0`, `erasure`, `crossover` and `channel`.

    Parameters
    ----------
    code : str or object
        The name of a code, such as "polar", or your own object. That has `k` message bits and a
        length `n`. Its `encode` maps bits of shape (frames, k) to bits of shape (frames, n), and
        its `decode` maps LLRs of shape (frames, n), positive for a 0, to bits of shape (frames, k).
        A class or a function that makes such an object serves too. Its counts are not stored.
    **values
        The parameters of the code, such as `n=1024`, and any of the options below.
    ebn0, esn0 : float or sequence of float
        Eb/N0 at the true rate, or Es/N0, in dB, for BPSK on the AWGN channel.
    erasure, crossover : float or sequence of float
        Erasure probabilities of the BEC, or crossover probabilities of the BSC.
    channel : array of shape (2, outputs), or a sequence of them
        The rows P(y | 0) and P(y | 1) of any channel.
    min_errors, max_frames : int
        A point ends at 100 frames in error or at 100000 frames, unless these say otherwise.
    target_fer, target_ber : float
        Go from the worst channel to the best, and end after the first point below this rate.
    seed : int
        Seeds every random draw; 1 by default.
    workers : int
        Local processes, by default one per core. The counts do not depend on it.
    cache, scheduler : str
        The folder of stored counts, and the address of a Dask scheduler to run the batches on.
    sweep : dict
        One parameter with several values, as in `{"list_size": [1, 8]}`. Each gives a curve.
    parameters_file : path
        A YAML file of the code's parameters, which `values` override.
    plot : path
        Also save a figure, as .svg, .pdf or .png.

    Returns
    -------
    Results
        One row for each point.

    Examples
    --------
    >>> curve = simulate("uncoded", n=100, crossover=[0.1, 0.5], max_frames=500, workers=1)
    >>> [(row["crossover"], round(row["ber"], 1)) for row in curve.rows]
    [(0.1, 0.1), (0.5, 0.5)]
    """
    options = {name: values.pop(name) for name in Options.model_fields if name in values}
    options = {name: value for name, value in options.items() if value is not None}
    if "channel" in options and _is_one_matrix(options["channel"]):
        options["channel"] = [options["channel"]]
    with flags_as_keywords():
        in_file = read_values(Path(parameters_file)) if parameters_file else {}
        if plot is not None:
            from nearcap._curves import drawing  # matplotlib is slow to import

            drawing.require_figure_file("plot", Path(plot))
        simulation = Simulation(code, in_file | values, options, _pair(sweep))
    try:
        simulation.run()
    except KeyboardInterrupt:
        if simulation.rows():  # those of a reader's own code are kept nowhere else
            tell(f"Interrupted. These points are finished:\n{simulation.results()}")
        raise
    if plot is not None:
        simulation.save_figure(Path(plot))
    return simulation.results()


def _is_one_matrix(given: Any) -> bool:
    if isinstance(given, str) or not np.iterable(given):
        return True
    first = next(iter(given), "")
    return not isinstance(first, str) and not (np.iterable(first) and any(map(np.iterable, first)))


def _pair(sweep: Any) -> tuple[str, Any] | None:
    if sweep is None:
        return None
    match [*sweep.items()] if isinstance(sweep, Mapping) else [sweep]:
        case [[str(name), listed]]:
            return name, listed
    raise InputError(
        f"sweep must give one parameter and its values, as in {{'n': [64, 128]}}, got {sweep!r}"
    )

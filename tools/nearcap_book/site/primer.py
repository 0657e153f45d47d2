"""The figure on which the primer explains the book's error-rate plots."""

import tempfile

import numpy as np
import scipy
from matplotlib.figure import Figure

from nearcap.channels import AWGN, shannon_limit_db
from nearcap.montecarlo import Simulator, Stop
from nearcap.montecarlo.uncoded import Uncoded
from nearcap_book import plots


def uncoded_figure() -> Figure:
    """Uncoded BPSK, simulated so briefly that the intervals show, beside its formula."""
    points = [0, 2, 4, 6, 7, 8, 9, 12]
    with tempfile.TemporaryDirectory(prefix="nearcap-") as cache:
        estimates = Simulator(seed=1, workers=1, cache=cache).run(
            [Uncoded(1, AWGN.from_ebn0(db, rate=1)) for db in points], Stop(max_frames=100_000)
        )
    figure, axes = plots.new_figure(size=(6.8, 4))
    grid = np.linspace(-2, 11, 131)
    exact = scipy.special.ndtr(-np.sqrt(2 * 10 ** (grid / 10)))
    axes.plot(grid, exact, color=plots.GREY, label=r"uncoded: $Q(\sqrt{2E_b/N_0})$")
    plots.draw_estimates(
        axes, points, estimates, label="uncoded: simulated", linestyle="none", **plots.style(0)
    )
    limit = shannon_limit_db(0.5)
    label = f"Shannon limit at rate 1/2: {limit:.2f} dB"
    axes.axvline(limit, color=plots.COLORS[1], linestyle="--", label=label)
    axes.set(xlabel="$E_b/N_0$ (dB)", ylabel="bit error rate", xlim=(-2, 13), ylim=(1e-6, 1))
    axes.legend(loc="upper right")
    return figure

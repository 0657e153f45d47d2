"""What only the polar LDGM notebook of release 0f314aa uses."""

import math
from collections.abc import Sequence
from functools import partial
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from nearcap import polar
from nearcap.channels import Channel, binary_entropy
from nearcap.montecarlo import Estimate, Simulator, Stop
from nearcap.montecarlo.curves import Curve
from nearcap_book.plots import draw_estimates, style
from nearcap_papers._released.polar_ldgm import plan
from nearcap_papers._released.polar_ldgm.designs import Design
from nearcap_papers.polar_ldgm import printed
from nearcap_papers.polar_ldgm.construction import drs_doubts, error_probabilities
from nearcap_papers.polar_ldgm.lengths import LAMBDA_DAGGER, LAMBDA_STAR

_EXCESS = {"inequality_40": lambda points: np.subtract(*printed.inequality_40(points))}
MEANINGS = {"printed": SimpleNamespace(**vars(printed) | _EXCESS)}
Parameters = plan.Parameters


def drs_error_probabilities(n: int, channel: Channel, max_weight: int) -> Any:
    """The probability that each bit of a DRS code is decided wrongly after a correct past."""
    return error_probabilities(partial(drs_doubts, n, max_weight), channel)


def best_rate(n: int, channel: Channel, max_weight: int, scheme: str, target: float) -> float:
    """The highest true rate at which the union bound is at most `target`."""
    errors = drs_error_probabilities(n, channel, n if scheme == "adrs" else max_weight)
    on_polar_bits = scheme == "drs-polar-bits"
    order = polar.reliability_order(n, channel)[::-1] if on_polar_bits else errors.argsort()
    return Design(scheme, n, int((errors[order].cumsum() <= target).sum()), max_weight).rate


def rate_loss_exponent(order: float, scheme: str = "plain") -> float:
    """The limit of log2(gamma) / n under the cap N^order, for orders from 1/2 to 1."""
    if scheme == "adrs" and order <= 3 / 4:
        return 1 - order / LAMBDA_DAGGER
    return LAMBDA_STAR - order if order <= 2 / 3 else float(binary_entropy(order)) - 1


class _Code(NamedTuple):
    label: str
    k: int
    bounds: dict[float, float]
    estimates: dict[float, Estimate]

    def crossing(self, level: float) -> float | None:
        seen = {place: point for place, point in self.estimates.items() if point.fer}
        place = Curve(None, [*seen], [*seen.values()]).reaches(level, "fer") if seen else math.inf
        return place if math.isfinite(place) else None


def contenders(n: int, caps: Sequence[int]) -> list[tuple[str, str, int]]:
    """The label, scheme and cap of each code. A cap of n splits nothing: that is the polar code."""
    schemes = {"DRS": "drs", "A-DRS": "adrs"}
    split = [(f"{name} with w = {cap}", schemes[name], cap) for cap in caps for name in schemes]
    return [("polar", "adrs", n), *split]


def simulate(
    simulator: Simulator, n: int, caps: Any, rate: float, places: Any, channel_at: Any, stop: Stop
) -> list[_Code]:
    """A curve for each contender, simulated where its union bound leaves the outcome open."""
    codes = []
    for label, scheme, cap in contenders(n, caps):
        design = Design.at_rate(scheme, n, cap, rate)
        channels = {place: channel_at(place, design.rate) for place in sorted(places)}
        bounds = {place: design.union_bound(channel) for place, channel in channels.items()}
        wanted = [place for place in bounds if 5 / stop.max_frames <= bounds[place] <= 100]
        found = simulator.run([design.experiment(channels[place]) for place in wanted], stop, label)
        codes.append(_Code(label, design.k, bounds, dict(zip(wanted, found, strict=True))))
    return codes


def draw(axes: Any, curves: Sequence[_Code], stop: Stop) -> None:
    """Markers for the estimates and lines for the bounds, down to the depth that `stop` allows."""
    axes.set(yscale="log", ylim=(0.5 / stop.max_frames, 1.5))
    for index, (label, _, bounds, found) in enumerate(curves):
        look = style(index - 1) if index else {"color": "black", "marker": "x"}
        axes.plot([*bounds], np.minimum([*bounds.values()], 1), color=look["color"], linewidth=0.9)
        draw_estimates(axes, [*found], [*found.values()], "fer", label=label, linestyle="", **look)


def rows(curves: Sequence[_Code]) -> list[dict[str, Any]]:
    """The numbers behind the curves. A point that was not simulated has only its bound."""
    return [
        {"code": label, "k": k, "value": place, "union_bound": bound}
        | (found[place].row() if place in found else {})
        for label, k, bounds, found in curves
        for place, bound in bounds.items()
    ]

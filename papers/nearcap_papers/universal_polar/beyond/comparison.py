"""A task of the comparison: the highest rate at which each code keeps to a frame error rate."""

import io
import math
from collections.abc import Iterable, Sequence
from contextlib import redirect_stderr
from dataclasses import dataclass, replace

from nearcap.codes import Code
from nearcap.codes.irregular_ldpc import IrregularLdpc
from nearcap.errors import InputError
from nearcap.montecarlo import Estimate, Simulator, Stop
from nearcap.montecarlo.curves import Curve
from nearcap_book.standings import Standing
from nearcap_papers.universal_polar.beyond.rate_search import Located, as_curve, bracket, locate
from nearcap_papers.universal_polar.beyond.worst_channel import (
    Member,
    Trial,
    on_worst_channel,
    true_rate,
)
from nearcap_papers.universal_polar.descriptions import Common, Paired, Ppm, Staircase, changed
from nearcap_papers.universal_polar.equal_length import best_staircase

Sizable = Common | IrregularLdpc | Paired | Ppm


@dataclass(frozen=True)
class Search:
    """The `step` between simulated rates and the `stop` of each, for a `group` of equal decoder.

    With no `stop`, nothing is simulated and the group's rates are not located.
    """

    group: str
    step: float
    stop: Stop | None


def with_rate(code: Sizable, rate: float) -> Code:
    """`code` at about this rate."""
    if isinstance(code, Paired):
        return changed(code, rate=round(rate, 4))
    return changed(code, k=round(rate * code.n))


def cost(code: Sizable, trial: Trial) -> str:
    """The work that a code's decoder does, and the fraction of ones if that was counted."""
    if isinstance(code, IrregularLdpc):
        if code.elimination == "full":
            return "solves linear equations; for the Z-channel only"
        return f"up to {code.iterations} iterations of belief propagation"
    words = f"{code.list_size} paths where SC fails the CRC" if code.crc else "one SC pass"
    if isinstance(code, Paired) and code.rule == "list":
        words += ", and always in the encoder"
    if ones := trial.outputs.counters.get("ones"):
        words += f"; {ones.ber:.2%} ones, measured"
    return words


def _located(entry: Standing, found: Located, near: Trial, cost: str) -> Standing:
    return replace(
        entry,
        value=found.value,
        interval=found.interval,
        command=near.command,
        estimate=near.outputs[0],
        cost=cost,
    )


class RateTask:
    """Collects `entries` and their `curves` by name, for an FER `level` on the worst channel.

    `bound` is a rate that no code can pass. Rates are in bits per channel use.
    """

    def __init__(
        self, simulator: Simulator, channels: Sequence[Member], level: float, bound: float
    ) -> None:
        self._simulator, self._channels = simulator, channels
        self._level, self._bound = level, bound
        self.entries: dict[str, Standing] = {}
        self.curves: dict[str, Curve[str]] = {}

    def __getitem__(self, name: str) -> float:
        """The rate of an entry, or NaN if it was not located."""
        return self.entries[name].value

    def enter(
        self,
        name: str,
        source: str,
        code: Sizable,
        search: Search,
        start: float,
        bound: float = math.inf,
        through: tuple[Member, float] | None = None,
    ) -> None:
        """Search for the rate of `code` from `start` on, and add it as a `Standing`.

        `bound` is one that holds for this code alone. If a modulation turns the task's channel into
        another, `through` gives that channel, and how many times it is used per channel use.
        """
        channels, scale = ([through[0]], through[1]) if through else (self._channels, 1.0)
        trials: dict[float, Trial] = {}

        def measure(rate: float) -> tuple[float, Estimate] | None:
            if search.stop is None:
                return None
            try:
                sized = with_rate(code, rate / scale)
                # Building an LDPC code notes its degrees, which the page need not repeat per rate.
                with redirect_stderr(io.StringIO()):
                    true_rate(sized, channels[0])
            except InputError:  # no code has this rate
                return None
            trial = on_worst_channel(self._simulator, sized, channels, search.stop)
            trials[trial.rate * scale] = trial
            return trial.rate * scale, trial.worst

        curve = as_curve(name, bracket(measure, start, search.step, self._level))
        if curve.x:
            self.curves[name] = curve
        self.entries[name] = Standing(name, source, math.nan, group=search.group)
        if found := locate(curve, self._level, min(bound, self._bound)):
            near = trials[min(trials, key=lambda rate: abs(rate - found.value))]
            self.entries[name] = _located(self.entries[name], found, near, cost(code, near))

    def enter_staircase(
        self, name: str, code: Staircase, length: int, bounds: Iterable[float], search: Search
    ) -> None:
        """Add the staircase of at most `length` channel uses that has the highest rate.

        Its rates come in coarse steps. So it is designed for each of the increasing union `bounds`,
        and enters with the best design that is not seen to fail. The interval starts at the best
        that surely passes; if none does, the rate is not located.
        """
        members = code.members
        trials: dict[float, Trial] = {}
        costs = {}
        for bound in bounds:
            limits = code.limits | {"frame_error": bound}
            layout = best_staircase(members, length, length, **limits)
            if search.stop and layout and layout.rate not in trials:
                n, k = len(layout.block.sets.high), layout.stairs.k
                sized = changed(code, n=n, k=k, frame_error=bound)
                trials[layout.rate] = on_worst_channel(self._simulator, sized, members, search.stop)
                decoders = layout.q * layout.stairs.height
                costs[layout.rate] = f"{decoders} paused decoders; {layout.length:,} channel uses"
        if trials:
            self.curves[name] = as_curve(name, {rate: each.worst for rate, each in trials.items()})
        self.entries[name] = Standing(name, "paper", math.nan, group=search.group)
        if sure := [rate for rate, each in trials.items() if each.worst.fer_high <= self._level]:
            best = max(rate for rate, each in trials.items() if each.worst.fer_low <= self._level)
            found = Located(best, (max(sure), best))
            self.entries[name] = _located(self.entries[name], found, trials[best], costs[best])

    def extend(self, name: str, code: Sizable, below: float, stop: Stop) -> None:
        """Add a point to an entry's curve, at a rate so far `below` its lowest, if there is one."""
        if (curve := self.curves.get(name)) and (curve.x[0] - below) * code.n >= 1:
            sized = with_rate(code, curve.x[0] - below)
            trial = on_worst_channel(self._simulator, sized, self._channels, stop)
            points = dict(zip(curve.x, curve.estimates, strict=True))
            self.curves[name] = as_curve(name, points | {trial.rate: trial.worst})

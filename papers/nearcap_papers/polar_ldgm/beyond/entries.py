"""The entries of the comparison: the rate that each code attains on a `Task`, with its interval."""

import math
from typing import NamedTuple

import numpy as np

from nearcap.montecarlo import Simulator, Stop
from nearcap_book.standings import Standing
from nearcap_papers.polar_ldgm.beyond.erasure_codes import LT, Balanced
from nearcap_papers.polar_ldgm.beyond.search import PolarFamily, Task

CANCELLATION = "the paper's decoder"
PEELING = "peeling, for erasures only"
PROBE_STEP = 0.02  # in rate
LT_STEP = 0.0045
_UNLOCATED = -math.inf, math.inf


class Bounded(NamedTuple):
    """The true rate of a code, and the union bound on its frame error rate."""

    rate: float
    bound: float


def fitted_rate(code: Bounded, probe: Bounded, tightness: float, target: float) -> float:
    """The rate at which a family's frame error rate reaches `target`, and at least that of `code`.

    The law is that the error rate is `tightness` times the union bound, whose logarithm is linear
    in the rate through `code` and `probe`. The result is infinite if they do not fix that law.

    >>> round(fitted_rate(Bounded(0.4, 1e-3), Bounded(0.42, 1e-1), 0.1, target=1e-3), 6)
    0.41
    """
    if not (tightness > 0 and probe.bound > code.bound > 0 and probe.rate > code.rate):
        return math.inf
    growth = math.log(probe.bound / code.bound) / (probe.rate - code.rate)
    return code.rate + max(0, math.log(target / (tightness * code.bound))) / growth


def _with_higher_rate(code: PolarFamily, k: int, length: int) -> PolarFamily:
    changes = {"k": min(code.n or length, k + math.ceil(PROBE_STEP * length))}
    if isinstance(code, Balanced):  # its error rate does not depend on its column weights
        changes["max_weight"] = code.n
    return code.model_copy(update=changes)


def polar_entry(
    name: str,
    source: str,
    code: PolarFamily | None,
    task: Task,
    simulator: Simulator,
    check_stop: Stop,
    probe_stop: Stop,
) -> tuple[Standing, bool]:
    """The entry of a code whose union bound meets the `task`, and whether its law passes a test.

    The bound guarantees the code's rate. The interval reaches up to the `fitted_rate`, from a probe
    of higher rate. A simulation of the code itself, which the fit does not see, tests that law.
    If the law fails, the interval reaches up to the limit.
    """
    if code is None:
        cost = "the union bound of no such code meets the target"
        return Standing(name, source, math.nan, _UNLOCATED, cost=cost, group=CANCELLATION), False
    point = code.experiment(lambda _: task.channel)
    probe = _with_higher_rate(code, point.k, point.length).experiment(lambda _: task.channel)
    checked, probed = simulator.run([point, probe], [check_stop, probe_stop], name)
    own, higher = (Bounded(one.k / one.length, one.union_bound()) for one in (point, probe))
    tightness = probed.fer_low / higher.bound if higher.bound else 0
    passes = checked.fer_low <= own.bound and tightness * own.bound <= checked.fer_high
    fitted = fitted_rate(own, higher, tightness, task.target) if passes else math.inf

    cost = f"decoded in blocks of {point.length:,} bits, {code.copies:,} per frame"
    if isinstance(code, Balanced):
        cost += ", with a change of basis"
    command = code.command(erasure=task.channel.p)
    interval = own.rate, min(fitted, task.limit)
    entry = Standing(name, source, own.rate, interval, command, checked, cost, group=CANCELLATION)
    return entry, passes


def lt_entry(
    max_weight: int,
    task: Task,
    simulator: Simulator,
    seed: int,
    search_stop: Stop,
    check_stop: Stop,
) -> Standing:
    """The entry of the LT code. Its rate is located only if a simulation shows that it works.

    The search lowers the rate from the limit until a code fails at most half as often as the
    target allows. Another code of that rate, on other noise, must then meet the target with its
    whole interval. The interval of the rate ends at the lowest one that surely missed.
    """
    name, erasure = "LT code", task.channel.p
    cost = f"decoded in one block of {task.length:,} bits"
    least_upper_limit = 1 - 0.025 ** (1 / check_stop.max_frames)  # with no error at all
    if least_upper_limit > task.target:
        cost = f"{check_stop.max_frames:,} frames are too few to show this error rate"
        return Standing(name, "rival", math.nan, _UNLOCATED, cost=cost, group=PEELING)

    def drawn(k: int, code_seed: int) -> LT:
        return LT(n=task.length, k=k, max_weight=max_weight, code_seed=code_seed)

    missed = task.limit
    dimensions = {round(rate * task.length) for rate in np.arange(0, task.limit, LT_STEP).tolist()}
    for k in sorted(dimensions - {0}, reverse=True):
        [tried] = simulator.run([drawn(k, seed).at(erasure=erasure)], search_stop, name)
        rate = k / task.length
        if tried.fer_low > task.target:
            missed = rate
        elif tried.fer <= task.target / 2:
            code = drawn(k, seed + 1)
            [checked] = simulator.run([code.at(erasure=erasure)], check_stop, name)
            if checked.fer_high > task.target:
                cost = "the code that the search chose did not pass its check"
                break
            command = code.command(erasure=erasure)
            interval = rate, missed
            return Standing(name, "rival", rate, interval, command, checked, cost, group=PEELING)
    else:
        cost = "no code that the search tried meets the target"
    return Standing(name, "rival", math.nan, _UNLOCATED, cost=cost, group=PEELING)

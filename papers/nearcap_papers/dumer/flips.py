"""Simulations of C_m that count its flips along with its bit errors."""

from collections.abc import Sequence
from typing import NamedTuple

from nearcap.montecarlo import Simulator, Stop
from nearcap.montecarlo.curves import Curve
from nearcap_papers.dumer.descriptions import Pair


class FlipCurves(NamedTuple):
    """Three curves from the same frames; the code of each is m.

    `ber` is that of the decoder, `flips` counts the frames with most bits wrong, and `sign_tested`
    is the BER once the received information bits have chosen between a decision and its complement.
    """

    ber: Curve[int]
    flips: Curve[int]
    sign_tested: Curve[int]


def simulate(
    simulator: Simulator,
    code: Pair,
    plain_db: Sequence[float],
    weighted_db: Sequence[float],
    plain_stop: Stop,
    weighted_stop: Stop,
) -> tuple[FlipCurves, FlipCurves]:
    """The curves of `code` by plain sampling and by importance sampling, each at its Eb/N0."""

    def curves(points: Sequence[float], stop: Stop, importance: bool) -> FlipCurves:
        counted = code.model_copy(update={"flips": True, "importance": importance})
        results = simulator.run_outputs([counted.at(ebn0=db) for db in points], stop, "flips")
        columns = [[outputs[index] for outputs in results] for index in range(3)]
        return FlipCurves(*(Curve(code.m, list(points), column) for column in columns))

    return curves(plain_db, plain_stop, False), curves(weighted_db, weighted_stop, True)


def joined(plain: FlipCurves, weighted: FlipCurves) -> FlipCurves:
    """The points of both, and those of importance sampling where both have one."""

    def join(first: Curve[int], second: Curve[int]) -> Curve[int]:
        points = dict(
            zip([*first.x, *second.x], [*first.estimates, *second.estimates], strict=True)
        )
        return Curve(first.code, sorted(points), [points[db] for db in sorted(points)])

    return FlipCurves(*map(join, plain, weighted))

"""Where a curve has its points, and how many codes are drawn at each."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

from nearcap import _checks
from nearcap.montecarlo import Stop
from nearcap_papers.sc_ldgm import EnsembleAverage

_NEVER = 10**9  # failed frames, which no point reaches


def fixed_sample(experiment: EnsembleAverage, codes: float) -> Stop:
    """The rule that stops after about so many codes, and at least one, whatever they show."""
    return Stop(_NEVER, max(1, round(codes)) * experiment.frames_per_code)


@dataclass(frozen=True)
class Draws:
    """A stopping rule in terms of drawn codes.

    Parameters
    ----------
    least, most : int
        A point draws at least and at most so many codes.
    errors : int, default 0
        Between those, it stops once so many frames have failed. A whole chain is one frame.
    """

    least: int
    most: int
    errors: int = 0

    def __post_init__(self) -> None:
        _checks.integer_fields(self, least=(1, None), most=(self.least, None), errors=(0, None))

    def stop(self, experiment: EnsembleAverage, depth: float = 1) -> Stop:
        """The rule for one experiment, with its three numbers multiplied by `depth`.

        >>> from nearcap.channels import BEC
        >>> from nearcap_papers.sc_ldgm import Ensemble
        >>> Draws(8, 32, errors=20).stop(EnsembleAverage(Ensemble(64, 32, 0.1), BEC(0.3)), 0.5)
        Stop(min_errors=10, max_frames=1024, min_units=4)
        """
        fewest = min(2, self.least)  # a single code gives hardly any interval
        least, most = (max(fewest, round(codes * depth)) for codes in (self.least, self.most))
        return Stop(round(self.errors * depth), most * experiment.frames_per_code, least)


@dataclass(frozen=True)
class Sampling:
    """The points of one curve along Eb/N0, and the sample at each.

    Parameters
    ----------
    waterfall : mapping
        From a fraction of chains that stall to a pair (codes to draw, chains per code). A point is
        placed where about that fraction stalls, judging by the point before it, so its sample is
        fixed before it is simulated. A block code cannot stall, and ignores this.
    points : sequence of float
        Values of Eb/N0 in dB. A chain takes those above its waterfall, and one or two more that
        lead to them. A block code takes them all, and more if its waterfall needs them.
    draws : Draws
        The stopping rule at those points.
    search : bool, default True
        If false, no waterfall is searched for, and the curve has just the `points`.
    """

    waterfall: Mapping[float, tuple[int, int]]
    points: Sequence[float]
    draws: Draws
    search: bool = True

    def __post_init__(self) -> None:
        _checks.integer("the number of points", len(self.points), 1)
        for fraction, (codes, chains) in self.waterfall.items():
            _checks.real("a fraction in waterfall", fraction, 1e-9, 1 - 1e-9)
            _checks.integer("the codes to draw in waterfall", codes, 1)
            _checks.integer("the chains per code in waterfall", chains, 1)

    def unless_given(self, points: Sequence[float]) -> Self:
        """Just these `points`, if there are any, and else this sampling as it is."""
        return replace(self, points=points, search=False) if points else self

"""The grids and sample sizes that the notebooks of 2532390 and b6f0fb9 simulate."""

import math

import numpy as np

from nearcap.montecarlo import Stop
from nearcap_papers.dumer import c_from_ebn0, estimated_ebn0_db
from nearcap_papers.dumer.parameters import Parameters

WEIGHTED_DB = 0  # importance sampling pays from here on
WEIGHTED_KNOWN_DB = 6  # or from here, when known bits prevent flips
BELOW_THRESHOLD_DB = [-10, -8, -6.1]
RULES_DB = [-4, -2, 0, 2, 4, 6, 8]
FLIPS_DB = [-2, 4]
ML_DB = [-4, -2, 0, 2, 4]
LIST_DESIGN_DB = 0.75


def papers_iterations(m: int, ebn0_db: float) -> int:
    """L = 2 ln m / ln c of Section 4, rounded up."""
    return math.ceil(2 * math.log(m) / math.log(c_from_ebn0(ebn0_db)))


class Plan:
    """What one run simulates. Frames are given for a typical m, and fewer for longer codes."""

    def __init__(self, params: Parameters) -> None:
        self._params = params
        self._full = full = params.profile == "full"
        m = params.m
        self.ebn0 = self._grid(1 if full else 2)
        self.known_db = self._grid(2)
        self.weighted_db = sorted({0, 2, 4, *(db for db in self.ebn0 if db >= WEIGHTED_DB)})
        self.plain_db = sorted({0, 2, *(db for db in self.ebn0 if db <= (4 if full else 0))})
        self.plain = Stop(1000 if full else 60, self._frames(2000, 20_000, m))
        self.weighted = self._exactly(750, 10_000, m)
        self.shallow = self._exactly(250, 2000, m)
        self.rules = self._exactly(250, 2500, m)
        self.known = self._exactly(250, 4000, m)
        counts = [1, 2, 3, 4, 5, 10, 15, 25, 50] if full else [1, 2, 4, 15, 50]
        self.iterations = sorted({*counts, papers_iterations(m, 0)})
        self.ml_sizes = [8, 12, 16, 20] if full else [8, 12, 16]
        self.path_frames = min(40, self._frames(640, 640, params.long_m))
        self.moment_frames = min(100, self._frames(500, 1600, params.long_m))
        self.spectrum_frames = max(1, self.path_frames // 10)
        self.work_sizes, self.work_frames = [64, 128, 256, 512, 1024], 24 if full else 8
        self.scaling_m = [2**exponent for exponent in range(8, 17 if full else 13, 2)]
        self.rivals = Stop(25 if full else 10, self._frames(320, 56_000, params.list_m, 256))

    def _grid(self, step: int) -> list[float]:
        low, high = self._params.lowest_db, self._params.highest_db
        return sorted({low, high, *range(math.ceil(low / step) * step, math.ceil(high), step)})

    def _frames(self, quick: int, full: int, m: int, typical_m: int = 128) -> int:
        return max(8, round((full if self._full else quick) * min(1, typical_m / m) ** 2))

    def _exactly(self, quick: int, full: int, m: int, typical_m: int = 128) -> Stop:
        frames = self._frames(quick, full, m, typical_m)
        return Stop(frames, frames)

    def lengths(self, m: int) -> Stop:
        """For the flips of C_m, where the longer code gets more than its share."""
        return self._exactly(750, 10_000, m, 330 if self._full else 150)

    def ml(self, m: int) -> Stop:
        """For exhaustive decoding, whose cost doubles with each bit."""
        return self._exactly(500, 4000 if m <= 16 else 1000, m)

    def multilevel(self, m: int) -> Stop:
        """For a multilevel code."""
        return Stop(25 if self._full else 10, self._frames(400, 48_000, m, 256))

    def multilevel_db(self, m: int) -> list[float]:
        """Up to where the design's union bound promises about ten failed frames."""
        fer = min(0.1, 10 / self.multilevel(m).max_frames)
        last = estimated_ebn0_db(m, self._params.levels, fer) + 16 / m  # it flatters short codes
        quarters = max(2, math.floor(4 * last))
        return (np.arange(0, quarters + 1, math.ceil(quarters / 7)) / 4).tolist()

    def level_counts(self, m: int) -> list[int]:
        """The values of b, around the reader's, that split m bits into polar codes."""
        counts = (self._params.levels * 2**shift / 4 for shift in range(5))
        return [int(b) for b in counts if b.is_integer() and b <= min(64, m / 4)]

    def list_db(self, choice: tuple[int, int]) -> list[float]:
        """For (b, list size): four points of the waterfall, the last two around FER 0.01."""
        return self._waterfall(choice[0], 0.25 - 0.85 * (1 - choice[1] ** -0.5), 0.2)

    def rival_db(self, decoder: tuple[int, str | None]) -> list[float]:
        """The same for a repeated polar code's (list size, CRC)."""
        offset = 0.55 - 1.5 * (1 - decoder[0] ** -0.5)
        return self._waterfall(self._params.list_levels, offset, 0.25)

    def _waterfall(self, levels: int, offset: float, step: float) -> list[float]:
        """The last point lies `offset` dB above the design's estimate, as trials placed it."""
        last = round(20 * (estimated_ebn0_db(self._params.list_m, levels, 0.01) + offset)) / 20
        return [round(last - back * step * (1 if self._full else 2), 2) for back in (3, 2, 1, 0)]

    def lists(self, choice: tuple[int, int], ebn0_db: float) -> Stop:
        """A fixed sample at a point of `list_db`."""
        return self._sample(self.list_db(choice).index(ebn0_db), 1.15 if choice[1] > 1 else 0.9)

    def repeated(self, decoder: tuple[int, str | None], ebn0_db: float) -> Stop:
        """A fixed sample at a point of `rival_db`; these curves fall more slowly."""
        return self._sample(self.rival_db(decoder).index(ebn0_db), 2 if decoder[0] > 1 else 2.5)

    def _sample(self, point: int, share: float) -> Stop:
        quick, full = [(40, 500), (40, 1200), (80, 3500), (80, 4500)][point]
        return self._exactly(quick, round(share * full), self._params.list_m, 1024)

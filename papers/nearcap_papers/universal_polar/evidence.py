"""Small cases written out in full, and counts, for the claims to judge."""

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nearcap._arrays import Floats, Indices, UInts16
from nearcap.channels import BEC, BSC, Discrete, binary_entropy
from nearcap.polar import polar_transform
from nearcap_papers.universal_polar import StaircaseCode, enumeration, lay_staircase, polarize
from nearcap_papers.universal_polar.layout import StaircaseLayout
from nearcap_papers.universal_polar.reed_solomon import ReedSolomon

Channels = Sequence[Discrete]
Shares = dict[str, tuple[list[float], float]]


def margin(n: int, beta: float) -> float:
    """The paper's 2^(-N^beta)."""
    return float(2 ** -(n**beta))


def set_shares(channels: Channels, p_one: float, lengths: Sequence[int], edge: float) -> Shares:
    """Each set of Section II: its fraction of the indices at each length, and the paper's limit."""
    entropy = float(binary_entropy(p_one))
    first, *others = (channel.mutual_information(p_one) for channel in channels)
    limits = {"hx": entropy, "lx": 1 - entropy, "hxy": entropy - first}
    limits |= {"lxy": 1 - entropy + first, "fewest": min([first, *others]), "good": first}
    limits |= {f"good{number}": other for number, other in enumerate(others, start=2)}
    rows = []
    for n in lengths:
        polarization = polarize(channels, n, p_one)
        sets, z = polarization.index_sets(edge, 1 - edge, edge), polarization.bhattacharyya[0]
        fewest = min(sets.good, key=np.count_nonzero)
        rows.append(np.mean([sets.high, sets.low, z >= 1 - edge, z <= edge, fewest, *sets.good], 1))
    columns = np.transpose(rows).tolist()
    return {name: (column, limits[name]) for name, column in zip(limits, columns, strict=True)}


class StuckIndex(NamedTuple):
    """A BEC, a BSC, their capacities, and their Z at the second index of 16."""

    erasure: float
    crossover: float
    capacities: list[float]
    z: list[float]


def stuck_index(crossover: float = 0.027) -> StuckIndex:
    """On the BEC that index has Z = 0.618..., which a plus and then a minus step leave as it is."""
    erasure = 1 - (1 - math.sqrt((math.sqrt(5) - 1) / 2)) ** (1 / 8)
    pair = BEC(erasure), BSC(crossover)
    z = polarize(pair, 16, 0.5).bhattacharyya[:, 1].tolist()
    return StuckIndex(erasure, crossover, [each.mutual_information() for each in pair], z)


def joint_laws(channels: Channels, rng: np.random.Generator) -> list[Floats]:
    """Distributions of a bit and its context: random ones, and those of a short block's indices."""
    words = [enumeration.word_law(4, 0.3, channel.matrix) for channel in channels]
    laws = [law for each in words for law in enumeration.bit_laws(each)]
    return laws + [rng.dirichlet(np.full(12, 0.5)).reshape(2, 6) for _ in range(200)]


def encoder_distances(channels: Channels) -> list[tuple[float, Floats, Floats]]:
    """For short encoders: the distance between P and Q, and the Z in H_X and in L_X."""
    cases = []
    for n, p_one, high in itertools.product([8, 16], [0.1, 0.2, 0.3, 0.4], [0.9, 0.999]):
        ideal = enumeration.word_law(n, p_one)
        z = np.clip([enumeration.bhattacharyya(law) for law in enumeration.bit_laws(ideal)], 0, 1)
        sets = polarize(channels, n, p_one).index_sets(high=high, low=0.1)
        distance = abs(enumeration.encoder_law(sets) - ideal[:, 0]).sum() / 2
        cases.append((distance, z[sets.high], z[sets.low]))
    return cases


def least_sums(channels: Channels, lengths: Sequence[int], fixed: float) -> dict[str, list[float]]:
    """For several margins and each length, the Z that the sum of some pair does not exceed."""
    edges = {f"a margin of {fixed}": [fixed] * len(lengths)}
    edges |= {rf"$\beta = {beta}$": [margin(n, beta) for n in lengths] for beta in (0.1, 0.3)}
    return {
        name: [_least_sum(channels, n, edge) for n, edge in zip(lengths, row, strict=True)]
        for name, row in edges.items()
    }


def _least_sum(channels: Channels, n: int, edge: float) -> float:
    polarization = polarize(channels, n)
    first, second = polarization.index_sets(edge, 1 - edge, edge / 2).good[:2]
    xs, ys = np.flatnonzero(first & ~second), np.flatnonzero(second & ~first)
    a, b = (polarization.bhattacharyya[:2, each[: min(len(xs), len(ys))]] for each in (xs, ys))
    return float((a + b - a * b).min(initial=1))  # an upper bound on Z after a minus step


def column_heights() -> dict[tuple[int, int], Indices]:
    """For each (N, k), the number of blocks in each column, from placing them one by one."""
    return {
        (n, k): np.bincount(np.add.outer(range(k * n), range(n)).ravel())
        for n, k in itertools.product(range(2, 17), range(1, 6))
    }


def totients() -> dict[int, int]:
    """Euler's function of the odd lengths below 2048."""
    return {n: int((np.gcd(np.arange(1, n + 1), n) == 1).sum()) for n in range(1, 2048, 2)}


def even_layouts(channels: Channels) -> list[StaircaseLayout]:
    """Staircases whose Reed-Solomon word has an even length, from a range of thresholds."""
    grid = itertools.product([64, 128, 256, 512], [0.01, 0.001], [0.8, 0.9, 0.99])
    layouts = [lay_staircase(polarize(channels, n).index_sets(z, high), 1) for n, z, high in grid]
    return [layout for layout in layouts if len(layout.coded) % 2 == 0]


def small_mds_code() -> UInts16:
    """All words of a (7, 3) code over GF(8)."""
    return ReedSolomon(7, 3, range(3)).restore(list(itertools.product(range(8), repeat=3)))


def field_products(rng: np.random.Generator) -> dict[int, int]:
    """For each N, the multiplications that restore a word from half of its symbols."""
    codes = [ReedSolomon(2**q, q, rng.permutation(2**q)[::2]) for q in range(4, 13, 2)]
    for code in codes:
        code.restore(rng.integers(0, code.n, len(code.known)))
    return {code.n: code.products for code in codes}


def block_fits(channels: Channels, rng: np.random.Generator) -> list[float]:
    """At N = 8, p-values of the fit to Q: for each block of 4000 frames, and for 800 draws of W."""
    sets = polarize(channels, 8, p_one=0.3).index_sets(good=0.8, high=0.9, low=0.5)
    layout, law = lay_staircase(sets, k=2), enumeration.encoder_law(sets)
    code = StaircaseCode(layout, seed=rng)
    sent = code.encode(rng.integers(0, 2, (4000, code.k)), rng)
    u = polar_transform(sent.reshape(len(sent), layout.q, layout.stairs.blocks, 8))
    fits = [
        enumeration.fit(u[:, layer, b], enumeration.given_prefix(law, code.shared[: max(0, 7 - b)]))
        for layer, b in np.ndindex(u.shape[1:3])
    ]
    shared = np.array([StaircaseCode(layout, seed=rng).shared for _ in range(800)])
    return [*fits, enumeration.fit(shared, law)]

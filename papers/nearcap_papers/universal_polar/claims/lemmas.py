"""The limits of Section II, and the lemmas that the proofs rest on."""

import itertools
import math
from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np

from nearcap._arrays import Floats
from nearcap_book.claims import Claim
from nearcap_book.comparisons import Comparison, bound, identity, limit
from nearcap_book.wording import Wording
from nearcap_papers.universal_polar.enumeration import bhattacharyya, entropy, paired
from nearcap_papers.universal_polar.evidence import Shares, StuckIndex, stuck_index

claim = Wording("universal_polar")
Measure = Callable[[Floats], float]
SETS = {
    "hx": r"$\mathcal{H}_X$",
    "lx": r"$\mathcal{L}_X$",
    "hxy": r"$\mathcal{H}_{X|Y_1}$",
    "lxy": r"$\mathcal{L}_{X|Y_1}$",
    "good": "$I_1$",
    "fewest": "the smallest good set",
}


def _extrapolated(shares: Sequence[float]) -> float:
    earlier, later = np.diff([0, 0, *shares][-3:])
    return shares[-1] - (later**2 / (later - earlier) if abs(later) < abs(earlier) else 0)


def set_limits(
    biased: Shares, main: Shares, lengths: Sequence[int], is_full: bool = True
) -> Iterator[Claim]:
    """The first two limits need the biased input: for the best one they are close to 1 and 0.

    Unless `is_full`, the lengths are too short to judge by.
    """
    # Which good set is the smallest may change with the length, so each is extrapolated alone.
    each = [shares for key, (shares, _) in main.items() if key.startswith("good")]
    cases = {f"limit-{key}": biased[key] for key in ("hx", "lx")}
    cases |= {f"limit-{key}": main[key] for key in ("hxy", "lxy")} | {"lemma1": main["good"]}
    cases["limit-compound"] = min(each, key=_extrapolated), main["fewest"][1]
    for name, (shares, target) in cases.items():
        found = limit(shares, target)
        found = found if is_full else found.left_open("on blocks this short")
        values = {"shares": shares[-3:], "lengths": lengths[-3:], "target": target}
        yield claim(name, found, None, ends=[*map(_extrapolated, each)], **values)


def tools(
    laws: Sequence[Floats], z: Measure = bhattacharyya, h: Measure = entropy
) -> Iterator[Claim]:
    """The inequalities between Z and H, and Lemmas 4 to 6, on each of `laws`."""
    zs, hs = (np.array([measure(law) for law in laws]) for measure in (z, h))
    halved = [z(np.add.reduceat(law, range(0, law.shape[1], 2), axis=1)) for law in laws]
    alike = [(a, b) for a, b in itertools.pairwise(laws) if a.shape == b.shape]
    first, second = np.array([[z(a), z(b)] for a, b in alike]).T
    total, given_total = np.array([[*map(z, paired(a, b))] for a, b in alike]).T
    findings = {
        "eq1": bound(zs**2, hs),
        "eq2": bound(hs, np.log2(1 + zs)),
        "eq2-right": bound(np.log2(1 + zs), zs),
        "eq2-outer": bound(hs, zs),
        "lemma4": bound([zs, np.array(halved)], [np.array(halved), [z(p.sum(1)) for p in laws]]),
        "lemma5": bound(0.3 * first + 0.7 * second, [z(0.3 * a + 0.7 * b) for a, b in alike]),
        "lemma6-1": bound(np.maximum(first, second), total),
        "lemma6-2": identity(given_total, first * second),
    }
    for name, found in findings.items():
        yield claim(name, found, excess=(np.log2(1 + zs) - zs).max())


def encoder_distance(cases: Sequence[tuple[float, Floats, Floats]]) -> Iterator[Claim]:
    """Lemma 3 with the term that its proof goes on to use, and with the one that it prints."""
    distances = np.array([distance for distance, _, _ in cases])
    for name, term in [("lemma3", lambda z: 1 - z**2), ("lemma3-d", lambda z: (1 - z) ** 2)]:
        terms = [np.append(term(high), low) for _, high, low in cases]
        bounds = np.array([np.sqrt(2 * math.log(2) * each).sum() / 2 for each in terms])
        yield claim(name, bound(distances, bounds), ratio=(distances / bounds).max())


def frozen_sums(
    least: Mapping[str, Sequence[float]], lengths: Sequence[int], stuck: StuckIndex | None = None
) -> Iterator[Claim]:
    """`least` has, for each margin, a bound on Z of some pair's sum at each length. No length
    refutes a statement on large N, so the verdict rests on `stuck`, which lasts at all of them."""
    stuck = stuck or stuck_index()
    refutes = stuck.z[1] < stuck.z[0] and stuck.capacities[1] < stuck.capacities[0]
    rule = "The second channel must have both the lower $Z$ at that index and the lower capacity."
    found = Comparison(False if refutes else None, rule)
    yield claim("lemma2-3", found, stuck=stuck, least=least, n=lengths[-1])

"""The limits of Section II, and the lemmas that the proofs rest on."""

import functools
import itertools
import math
import operator
from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np

from nearcap.book.chapters.universal_polar.evidence import Shares
from nearcap.book.claims import Claim
from nearcap.book.comparisons import Comparison, bound, identity, limit
from nearcap.book.text import listed, number
from nearcap.papers.universal_polar.enumeration import Floats, bhattacharyya, entropy, paired

Measure = Callable[[Floats], float]
SETS = {
    "hx": r"$\mathcal{H}_X$",
    "lx": r"$\mathcal{L}_X$",
    "hxy": r"$\mathcal{H}_{X|Y_1}$",
    "lxy": r"$\mathcal{L}_{X|Y_1}$",
    "good": "$I_1$",
    "fewest": "the smallest good set",
}


def set_limits(
    biased: Shares, main: Shares, lengths: Sequence[int], is_full: bool
) -> Iterator[Claim]:
    """The first two limits need the biased input: for the best one they are close to 1 and 0."""
    for name, key, where, printed in [
        ("limit-hx", "hx", "Section II", "$H(X)$"),
        ("limit-lx", "lx", "Section II", "$1 - H(X)$"),
        ("limit-hxy", "hxy", "Section II", "$H(X|Y_1)$"),
        ("limit-lxy", "lxy", "Section II", "$1 - H(X|Y_1)$"),
        ("lemma1", "good", "Lemma 1", "$I(X;Y_1)$"),
        ("limit-compound", "fewest", "Section IV", "$C_c$"),
    ]:
        is_source = key in ("hx", "lx")
        shares, target = (biased if is_source else main)[key]
        found = limit(shares, target)
        yield Claim(
            name,
            where,
            f"The share of the indices in {SETS[key]} tends to {printed}",
            f"{printed}, here {target:.4f}",
            f"For the {'biased input' if is_source else 'main set'}, and a fixed margin, which "
            f"asks less than the paper's: {listed(f'{share:.4f}' for share in shares[-3:])} at "
            f"$N$ = {listed(lengths[-3:])}",
            found if is_full else found.left_open("on blocks this short"),
            uses=["biased_input" if is_source else "channels", "longest_n"],
            after_data=is_source,
        )


def tools(
    laws: Sequence[Floats], z: Measure = bhattacharyya, h: Measure = entropy
) -> Iterator[Claim]:
    """The inequalities between Z and H, and Lemmas 4 to 6, on each of `laws`."""
    zs, hs = (np.array([measure(law) for law in laws]) for measure in (z, h))
    halved = [z(np.add.reduceat(law, range(0, law.shape[1], 2), axis=1)) for law in laws]
    alike = [(a, b) for a, b in itertools.pairwise(laws) if a.shape == b.shape]
    first, second = np.array([[z(a), z(b)] for a, b in alike]).T
    total, given_total = np.array([[*map(z, paired(a, b))] for a, b in alike]).T

    def claim(name: str, where: str, statement: str, found: Comparison, kind: str = "") -> Claim:
        how = "By enumeration of small joint laws"
        return Claim(name, where, statement, "always", how, found, uses=[], kind=kind)

    yield claim("eq1", "(1)", r"$Z(X|Y)^2 \le H(X|Y)$", bound(zs**2, hs))
    yield claim("eq2", "(2)", r"$H(X|Y) \le \log_2(1 + Z(X|Y))$", bound(hs, np.log2(1 + zs)))
    statement = r"$\log_2(1 + Z(X|Y)) \le Z(X|Y)$"
    yield claim("eq2-right", "(2)", statement, bound(np.log2(1 + zs), zs), "error")
    yield claim("eq2-outer", "(2)", r"$H(X|Y) \le Z(X|Y)$", bound(hs, zs))
    knowing_less = bound([zs, np.array(halved)], [np.array(halved), [z(p.sum(1)) for p in laws]])
    yield claim("lemma4", "Lemma 4", r"$Z(X|Y,Y') \le Z(X|Y) \le Z(X)$", knowing_less)
    mixed = bound(0.3 * first + 0.7 * second, [z(0.3 * a + 0.7 * b) for a, b in alike])
    yield claim(
        "lemma5", "Lemma 5", "$Z$ of a mixture is at least the mean $Z$ of its parts", mixed
    )
    statement = r"$Z(X_1 + X_2|Y_1,Y_2) \ge \max_i Z(X_i|Y_i)$, which gives Lemma 2(1)"
    yield claim("lemma6-1", "Lemma 6(1)", statement, bound(np.maximum(first, second), total))
    statement = (
        "$Z(X_2|X_1 + X_2,Y_1,Y_2) = Z(X_1|Y_1) Z(X_2|Y_2)$, which gives Lemma 2(2) and 2(4)"
    )
    yield claim("lemma6-2", "Lemma 6(2)", statement, identity(given_total, first * second))


def encoder_distance(cases: Sequence[tuple[float, Floats, Floats]]) -> Iterator[Claim]:
    """Lemma 3 with the term that its proof goes on to use, and with the one that it prints."""
    distances = np.array([distance for distance, _, _ in cases])
    for name, where, shown, term, kind in [
        ("lemma3", "Lemma 3, step (e)", "(1 - Z^2)", lambda z: 1 - z**2, ""),
        ("lemma3-d", "Lemma 3, step (d)", "(1 - Z)^2", lambda z: (1 - z) ** 2, "misprint"),
    ]:
        terms = [np.append(term(high), low) for _, high, low in cases]
        bounds = np.array([np.sqrt(2 * math.log(2) * each).sum() / 2 for each in terms])
        yield Claim(
            name,
            where,
            rf"$2\|P - Q\|$ is at most the sum of $\sqrt{{2 \ln 2 \cdot {shown}}}$ over "
            r"$\mathcal{H}_X$ and $\sqrt{2 \ln 2 \cdot Z}$ over $\mathcal{L}_X$",
            "always",
            f"By enumeration of encoders with $N$ = 8 and 16: the distance is up to "
            f"{number((distances / bounds).max())} times the bound",
            bound(distances, bounds),
            uses=[],
            kind=kind,
        )


def frozen_sums(least: Mapping[str, Sequence[float]], lengths: Sequence[int]) -> Iterator[Claim]:
    """`least` has, for each choice of margin, a bound on Z of some pair's sum at each length."""
    found = [f"{number(values[-1])} with {name}" for name, values in least.items()]
    yield Claim(
        "lemma2-3",
        "Lemma 2(3)",
        "For every pair, the sum is nearly a fair coin given the outputs of either channel",
        r"$Z \ge 1 - 2^{-N^{\beta'}}$, which exceeds 1/2",
        f"At $N$ = {lengths[-1]} some pair has $Z$ at most {listed(found)}; any one margin that "
        f"kept it above 1/2 at $N$ = {listed(lengths)} would do",
        functools.reduce(operator.or_, (bound(0.5, list(values)) for values in least.values())),
        uses=["channels", "longest_n"],
        kind="error",
    )

"""Table I, and the other numbers that the paper gives for its ensembles."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

import numpy as np

from nearcap_book.claims import Claim
from nearcap_book.comparisons import (
    NUMERICAL,
    Comparison,
    agreement,
    bound,
    identity,
    order,
    printed_number,
)
from nearcap_papers import ara
from nearcap_papers.ara.catalogue import SELF_MATCHED_B, Cuts, Row
from nearcap_papers.ara.claims.theory import INSIDE, claim, fixed
from nearcap_papers.ara.printed import TABLE_ONE, Entry


def entries(rows: Sequence[Row], printed: Mapping[str, Entry] = TABLE_ONE) -> Iterator[Claim]:
    """The complexities, ranges and gaps of the twelve `rows`, against the `printed` ones."""
    earlier = [row for row in rows if not row.limit]
    exponents = np.array([row.split.gap_exponent for row in earlier])
    growth = np.array([row.split.complexity_growth for row in earlier])
    falls = agreement(exponents, [printed[row.name].exponent for row in earlier])
    yield fixed("table-earlier", falls & order(0, growth), exponents=exponents, growth=growth)
    ours, theirs, outer, inner = [], [], [], []
    for row in rows:
        if row.limit and (formula := printed[row.name].complexity):
            ours.append(row.limit.complexity)
            theirs.append(formula(row.limit.p, SELF_MATCHED_B))
            outer.append(np.multiply(row.p_range, [-1, 1]) + NUMERICAL)
            inner.append(np.multiply(printed[row.name].p_range(SELF_MATCHED_B), [-1, 1]))
            yield _gap(row, printed[row.name])
    yield fixed("table-complexity", identity(ours, theirs))
    ends = {row.name: row.p_range for row in rows}
    yield fixed("table-ranges", bound(np.array(inner), np.array(outer)), ends=ends)
    end = ends["ARA BR-3"][1]
    for name in ["range-text", "range-table"]:
        yield fixed(name, printed_number(end, claim.printed(name)), end=end)


def _gap(row: Row, entry: Entry) -> Claim:
    """Table I names no truncation, so either may attain the order if it decodes at p."""

    def attains(cuts: Cuts) -> Comparison:
        power, ensemble = cuts.gap_exponent, cuts.near
        is_faster = power < entry.exponent
        fast = bound(power, entry.exponent) if is_faster else agreement(power, entry.exponent)
        return fast & bound(ara.fixed_point_map(ensemble, ensemble.p, INSIDE), INSIDE)

    split = attains(row.split)
    better = split if split.finding else attains(row.lowered)
    return fixed("gap", better, row=row, entry=entry, split=split)


def small_checks(ensemble: ara.Ensemble) -> Iterator[Claim]:
    """`ensemble` is bit-regular ARA at p = 0.3."""
    share = ensemble.check_degrees(31).sum()
    yield fixed("checks-below-32", printed_number(share, "0.968"), share=share)


def terms_for_rate(ensembles: Sequence[ara.Ensemble]) -> Iterator[Claim]:
    """The least M that keeps 99% of the rate, for self-matched ARA of rates 0.5 and 0.7."""
    degree, counts = np.arange(1001), []
    for each in ensembles:
        kept, checks = each.bit_degrees(1000).cumsum(), each.check_degrees(1000)
        mean = (degree * checks).cumsum() + degree * (1 - checks.cumsum())
        shares = kept, kept * mean / (mean + each.bits.mean) / each.rate
        counts.append([int((share > 0.99).argmax()) for share in shares])
    pilots, both = np.transpose(counts)
    few, many = map(partial(printed_number, about=True), pilots, ["3e1", "16e1"])
    yield fixed("terms-for-rate", few & many, pilots=pilots, both=both)


def low_rate(matched: ara.Ensemble, regular: ara.Ensemble) -> Iterator[Claim]:
    """Self-matched ARA and bit-regular ALDPC, both of rate 1/4."""
    cheaper = order(regular.complexity, matched.complexity)
    yield fixed("low-rate", cheaper, matched=matched, regular=regular)

"""The first way to judge claims, in which a notebook computed each finding itself."""

from collections.abc import Iterable

from nearcap.montecarlo.curves import rates
from nearcap.montecarlo.estimate import Estimate
from nearcap_book import text
from nearcap_book.chapter import Chapter
from nearcap_book.claims import Claim, sentence, verdict
from nearcap_book.comparisons import Comparison, Finding

Interval = Estimate | tuple[float, float] | float


def _ends(interval: Interval) -> tuple[float, float]:
    if isinstance(interval, Estimate):
        return interval.ber_low, interval.ber_high
    return interval if isinstance(interval, tuple) else (interval, interval)


def within(interval: Interval, low: float, high: float) -> Finding:
    """Whether a number, a pair (low, high) or an estimate's BER lies in [low, high].

    >>> within((1, 2), 0, 3), within((1, 2), 3, 4), within((1, 2), 0, 1.5)
    (True, False, None)
    """
    start, end = _ends(interval)
    if low <= start and end <= high:
        return True
    return False if end < low or start > high else None


def below(smaller: Interval, larger: Interval) -> Finding:
    """Whether one interval lies wholly below another; None if they overlap."""
    (start, end), (other_start, other_end) = _ends(smaller), _ends(larger)
    if end < other_start:
        return True
    return False if start >= other_end else None


def all_of(findings: Iterable[Finding]) -> Finding:
    """False if any finding is; else None if any is open, or if there are none."""
    verdicts = {verdict(finding) for finding in findings}
    if "differs" in verdicts:
        return False
    return True if verdicts == {"holds"} else None


def rounds_to(value: float, printed: str) -> bool:
    """Whether a number agrees with a printed one in every printed digit.

    >>> rounds_to(0.58496, "0.585"), rounds_to(0.58496, "0.5849")
    (True, False)
    """
    return f"{value:.{len(printed.partition('.')[2])}f}" == printed


def with_interval(estimate: Estimate, rate: str = "ber", digits: int = 2) -> str:
    """An estimate's "ber" or "fer" as text, with its 95% interval or, if it is 0, its limit."""
    mean, low, high = (f"{value:.{digits}g}" for value in rates([estimate], rate)[:, 0])
    return f"{mean} ({low} to {high})" if estimate.frame_errors else f"0 (below {high})"


def claim(
    self: Chapter,
    name: str,
    where: str,
    claim: str,
    printed: object,
    recomputed: object,
    holds: Finding,
    uses: Iterable[str] | None = None,
) -> None:
    """Enter a claim that you have judged yourself in the ledger, and show its verdict.

    All text is plain. `recomputed` gives our result and the tolerance or interval that
    `holds` (True, False, or None if open) was computed from. The claim is undecided when
    a parameter in `uses` is not the paper's; by default it uses them all.
    """
    given = Comparison(None if holds is None else bool(holds), "")
    used = None if uses is None else list(uses)
    words = str(where), str(claim), str(printed), f"We get: {recomputed}"
    entry = Claim(name, *words, given, uses=used)
    self.say(sentence(self._enter(entry), text.plain))

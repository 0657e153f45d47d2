"""A paper's claims, their verdicts, and the ledger that lists them.

A finding is True (the claim holds), False (it differs) or None (the evidence leaves it open).
"""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass

from nearcap import _checks
from nearcap.book.comparisons import Comparison, Finding
from nearcap.book.text import Row, markdown_table, number, with_maths
from nearcap.montecarlo.curves import rates
from nearcap.montecarlo.estimate import Estimate

COLUMNS = ("id", "where", "claim", "printed", "recomputed", "verdict", "kind")
WORDS = ("differs", "undecided", "holds")
KINDS = ("error", "misprint", "rounding", "wording")
AFTER_DATA = "this rule was chosen after the data were seen"
Interval = Estimate | tuple[float, float] | float


@dataclass(frozen=True)
class Erratum:
    """An error that changes a result: a short title, the corrected statement, its smallest
    demonstration, and what survives. Each is text with $TeX$, and its numbers are computed."""

    title: str
    corrected: str
    demonstration: str
    survives: str


@dataclass(frozen=True)
class Claim:
    """A statement of the paper, what it prints, what we found, and the comparison of the two.

    Text is plain, with $TeX$ between dollar signs. The claim is undecided when a parameter in
    `uses` is not the paper's; by default it uses them all. `kind` and `erratum` count only if it
    differs. `after_data` admits that its rule or range was chosen once the results were known.
    """

    id: str
    where: str
    statement: str
    printed: str
    found: str
    comparison: Comparison
    _: KW_ONLY
    uses: Sequence[str] | None = None
    kind: str = ""
    after_data: bool = False
    erratum: Erratum | None = None

    def __post_init__(self) -> None:
        if not re.fullmatch(r"[a-z0-9][a-z0-9_.-]*", self.id):
            raise ValueError(f"name must be lower-case letters, digits, - . or _, got {self.id!r}")
        _checks.choice("kind", self.kind, ["", *KINDS])

    def row(self) -> dict[str, str]:
        """The claim as a line of `claims.csv`."""
        word = verdict(self.comparison.finding)
        parts = [self.found.rstrip("."), self.comparison.rule, AFTER_DATA * self.after_data]
        fields = [self.id, self.where, self.statement, self.printed, "; ".join(filter(None, parts))]
        fields += [word, self.kind * (word == "differs")]
        return {name: " ".join(field.split()) for name, field in zip(COLUMNS, fields, strict=True)}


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


def rate_text(estimate: Estimate, rate: str = "ber") -> str:
    """As `with_interval`, with powers of ten as TeX."""
    mean, low, high = (number(value) for value in rates([estimate], rate)[:, 0])
    return f"{mean} ({low} to {high})" if estimate.frame_errors else f"0 (below {high})"


def verdict(finding: Finding) -> str:
    """A finding in the ledger's words."""
    return "undecided" if finding is None else "holds" if finding else "differs"


def badge(word: str) -> str:
    """A verdict as the pages show it."""
    return f'<strong class="verdict {word}">{word}</strong>'


def _labelled(claim: Row) -> str:
    kind = f' <span class="kind">{claim["kind"]}</span>' if claim.get("kind") else ""
    return badge(claim["verdict"]) + kind


def sentence(claim: Row, shown: Callable[[str], str] = with_maths) -> str:
    """A line of the ledger as its chapter shows it, with the anchor that the ledger links to."""
    where, statement, printed, found = (shown(claim[name].rstrip(".")) for name in COLUMNS[1:5])
    return (
        f'<span id="claim-{claim["id"]}" class="claim"></span>{_labelled(claim)} '
        f"{where}: {statement}. *Printed:* {printed}. *Recomputed:* {found}."
    )


def ledger_table(claims: Sequence[Row], page: str = "") -> str:
    """Claims as a Markdown table, each linked to the cell on `page` that shows it."""
    rows = [
        [
            _labelled(claim),
            f'<a href="{page}#claim-{claim["id"]}">{with_maths(claim["where"])}</a>',
            *(with_maths(claim[column]) for column in ("claim", "printed", "recomputed")),
        ]
        for claim in claims
    ]
    return markdown_table(["Verdict", "Where", "Claim", "Printed", "Recomputed"], rows)


def changed_verdicts(recorded: Sequence[Row], fresh: Sequence[Row], shallow: bool) -> list[str]:
    """How a run's verdicts depart from the recorded ones. A shallow run may leave any undecided."""
    before, after = ({row["id"]: row["verdict"] for row in rows} for rows in (recorded, fresh))
    return [
        f"{name}: {before.get(name, 'absent')} became {after.get(name, 'absent')}"
        for name in before | after
        if before.get(name) != after.get(name)
        and not (shallow and name in before and after.get(name) == "undecided")
    ]

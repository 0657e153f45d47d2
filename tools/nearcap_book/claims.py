"""A paper's claims, their verdicts, and the ledger that lists them.

A finding is True (the claim holds), False (it differs) or None (the evidence leaves it open).
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass

from nearcap import _checks
from nearcap.errors import InputError
from nearcap.montecarlo.curves import rates
from nearcap.montecarlo.estimate import Estimate
from nearcap_book.comparisons import Comparison, Finding
from nearcap_book.text import Row, folded, number, with_maths

COLUMNS = ("id", "where", "claim", "printed", "recomputed", "verdict", "kind")
WORDS = ("differs", "undecided", "holds")
KINDS = ("error", "misprint", "rounding", "wording")
AFTER_DATA = "This rule was chosen after the data were seen."
_RULE = " Rule: "  # in the column `recomputed`, it parts what we found from how it was judged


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

    Text is plain, with $TeX$ between dollar signs. Whole sentences tell what the paper says
    (`statement`), what we get (`found`), why that `matters`, and `how` it was judged, which a page
    folds away with the `printed` value and the rule. The claim is undecided when a parameter in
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
    matters: str = ""
    how: str = ""
    uses: Sequence[str] | None = None
    kind: str = ""
    after_data: bool = False
    erratum: Erratum | None = None

    def __post_init__(self) -> None:
        if not re.fullmatch(r"[a-z0-9][a-z0-9_.-]*", self.id):
            raise InputError(f"name must be lower-case letters, digits, - . or _, got {self.id!r}")
        _checks.choice("kind", self.kind, ["", *KINDS])

    def row(self) -> dict[str, str]:
        """The claim as a line of `claims.csv`."""
        word = verdict(self.comparison.finding)
        rule = _sentences(self.how, self.comparison.rule, AFTER_DATA * self.after_data)
        found = _sentences(self.found, self.matters) + (_RULE + rule) * bool(rule)
        fields = [self.id, self.where, self.statement, self.printed, found]
        fields += [word, self.kind * (word == "differs")]
        return {name: " ".join(field.split()) for name, field in zip(COLUMNS, fields, strict=True)}


def _sentences(*parts: str) -> str:
    stripped = filter(None, map(str.strip, parts))
    return " ".join(part if part[-1] in ".?!" else f"{part}." for part in stripped)


def rate_text(estimate: Estimate, rate: str = "ber") -> str:
    """An estimate's "ber" or "fer" in words, with its 95% interval or, if it is 0, its limit."""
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


def _told(claim: Row, opening: str, shown: Callable[[str], str]) -> str:
    found, _, rule = f" {claim['recomputed']}".partition(_RULE)
    printed = _sentences(f"The paper gives “{claim['printed']}”", rule)
    story = shown(_sentences(claim["claim"], found))
    return f"{opening} {story}\n\n{folded('How this was judged', shown(printed), 'rule')}"


def sentence(claim: Row, shown: Callable[[str], str] = with_maths) -> str:
    """A line of the ledger as its chapter shows it, with the anchor that the ledger links to."""
    anchor = f'<span id="claim-{claim["id"]}" class="claim"></span>'
    where = f"<strong>{shown(claim['where'].rstrip('.'))}.</strong>"
    return _told(claim, f"{anchor}{_labelled(claim)} {where}", shown)


def ledger(claims: Sequence[Row], page: str = "") -> str:
    """Claims as Markdown, each linked to the cell on `page` that shows it."""

    def opening(claim: Row) -> str:
        link = f'<a href="{page}#claim-{claim["id"]}">{with_maths(claim["where"].rstrip("."))}</a>'
        return f'<span class="claim"></span>{_labelled(claim)} {link}.'

    return "\n\n".join(_told(claim, opening(claim), with_maths) for claim in claims)


def changed_verdicts(recorded: Sequence[Row], fresh: Sequence[Row], shallow: bool) -> list[str]:
    """How a run's verdicts depart from the recorded ones. A shallow run may leave any undecided."""
    before, after = ({row["id"]: row["verdict"] for row in rows} for rows in (recorded, fresh))
    return [
        f"{name}: {before.get(name, 'absent')} became {after.get(name, 'absent')}"
        for name in before | after
        if before.get(name) != after.get(name)
        and not (shallow and name in before and after.get(name) == "undecided")
    ]

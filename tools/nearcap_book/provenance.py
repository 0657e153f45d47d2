"""The note at the top of a chapter that says where its points come from, and what it leaves out."""

from collections import Counter
from collections.abc import Sequence

from nearcap_book.parameters import BOOK_SEED, ChapterParameters
from nearcap_book.text import listed

QUICK = "This run has the quick profile: every point is simulated, with fewer samples."
QUICK_CAPTION = " (Quick profile.)"
_RECORD = "the [record](../docs/record.md) that `make figures` wrote"


def _points(count: int) -> str:
    return f"{count:,} point{'s' * (count != 1)}"


def describe(origins: Counter[str], notices: Sequence[str]) -> str:
    """Markdown, from a `Replayer`'s report.

    >>> describe(Counter(absent=1), [])
    'This run simulated 1 point that the record does not hold.'
    """
    sentences = []
    if taken := origins["recorded"] + origins["replayed"]:
        source = f"{_points(taken)} from {_RECORD}"
        sentences.append(f"This run took {source}, and replayed a sample as a check.")
    if origins["replayed"]:
        sentences.append(
            f"The code behind {origins['replayed']:,} of them has changed since; one batch of "
            "each still gives the recorded counts."
        )
    reasons = {"absent": "the record does not hold", "outdated": "a change of code has outdated"}
    fresh = [
        f"{_points(origins[origin])} that {reason}"
        for origin, reason in reasons.items()
        if origins[origin]
    ]
    if fresh:
        sentences.append(f"{'It' if taken else 'This run'} simulated {listed(fresh)}.")
    sentences = sentences or ["This run has simulated nothing."]
    return " ".join([*sentences, *(f"**Notice.** {notice}" for notice in notices)])


def withheld(parameters: ChapterParameters) -> str:
    """Markdown that says why a run shows its numbers without the book's conclusions.

    >>> withheld(ChapterParameters(profile="full", seed=2)).partition("because ")[2]
    'it has another seed.'
    """
    reasons = []
    if parameters.profile == "quick":
        reasons.append("takes fewer samples")
    if parameters.seed != BOOK_SEED:
        reasons.append("has another seed")
    if changed := parameters.changed():
        reasons.append("changes " + listed(f"`{name}`" for name in changed))
    return (
        "This run leaves out the conclusions that were written for the book's own numbers, "
        f"because it {listed(reasons)}."
    )

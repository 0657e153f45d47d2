"""The note at the top of a chapter that says where this run's simulated points come from."""

from collections import Counter
from collections.abc import Sequence

from nearcap_book.text import listed

QUICK = "This run has the quick profile: every point is simulated, less deeply."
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
    if fresh := [f"{_points(origins[k])} that {why}" for k, why in reasons.items() if origins[k]]:
        sentences.append(f"{'It' if taken else 'This run'} simulated {listed(fresh)}.")
    sentences = sentences or ["This run has simulated nothing."]
    return " ".join([*sentences, *(f"**Notice.** {notice}" for notice in notices)])

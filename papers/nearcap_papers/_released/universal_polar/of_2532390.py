"""What only the universal polar notebook of release 2532390 uses."""

from collections.abc import Mapping, Sequence
from itertools import groupby

from nearcap.montecarlo import Estimate
from nearcap_book.comparisons import order
from nearcap_papers._released.universal_polar.of_b6f0fb9 import Rates, staircase_finding
from nearcap_papers.universal_polar.wording import power_of_two

Contest = Mapping[int, Mapping[str, Estimate]]  # by length and scheme


def standings(contests: Mapping[str, Contest], schemes: Sequence[str]) -> dict[str, str]:
    """For each scheme, from what length it beats the ordinary code on each set."""
    words = {}
    for scheme in schemes:
        outcomes = {name: _outcome(contest, scheme) for name, contest in contests.items()}
        each = [f"{outcome} ({name} set)" for name, outcome in outcomes.items()]
        first, *others = set(outcomes.values())
        words[scheme] = "; it ".join(each) if others else f"{first} on both sets"
    return words


def _outcome(contest: Contest, scheme: str) -> str:
    wins = {
        length: order(*((row[who].fer_low, row[who].fer_high) for who in (scheme, "ordinary")))
        for length, row in contest.items()
        if scheme in row
    }
    if not wins:
        return "has no room for a message"
    verbs = {True: "wins", False: "loses", None: "ties"}
    runs = [(verbs[won], list(run)) for won, run in groupby(wins, lambda n: wins[n].finding)]
    if len(runs) == 1:
        return f"{runs[0][0]} at every length"
    (first, shortest), *later = runs
    words = [f"{verb} from {power_of_two(lengths[0])}" for verb, lengths in later]
    return ", then ".join([f"{first} up to {power_of_two(shortest[-1])}", *words])


def rate_findings(name: str, rates: Mapping[tuple[str, str], Rates]) -> str:
    """How far pairing and the staircase trail the ordinary code on one set, and for how long."""
    ordinary, paired = rates[name, "ordinary"], rates[name, "paired"]
    lags = {length: ordinary[length] - paired[length] for length in paired if length in ordinary}
    text = f"**{name.capitalize()} set.**"
    if len(lags) >= 2:
        (shorter, before), (longest, lag) = list(lags.items())[-2:]
        side = "behind" if lag > 0 else "ahead of"
        text += (
            f" At {power_of_two(longest)} uses pairing is {abs(lag):.3f} {side} the ordinary code."
        )
        if 0 < lag < before:
            level = longest * (longest / shorter) ** min(lag / (before - lag), 100)
            text += (
                f" By a rough straight-line extrapolation it would pay from {power_of_two(level)}."
            )
    return f"{text} {staircase_finding(rates[name, 'staircase'], ordinary)}"

import math
from dataclasses import replace

from nearcap.montecarlo import Estimate
from nearcap_book import crossing
from nearcap_book.claims import changed_verdicts

NOTHING = Estimate(*[0] * 10)


def curve(*intervals):
    return [replace(NOTHING, ber_low=low, ber_high=high) for low, high in intervals]


def test_a_crossing_spans_the_points_that_straddle_the_level():
    points = curve((0.5, 0.6), (0.2, 0.3), (0.05, 0.2), (0.01, 0.02), (0, 1))
    low, high = crossing(range(5), points, 0.1)
    assert (round(low, 6), high) == (1, 3)
    assert low > 1  # the curve is still above the level there
    assert crossing(range(5), points, 0.7) == (-math.inf, 0)
    assert crossing(range(5), points, 0.001)[1] == math.inf


def test_only_a_shallow_run_may_weaken_a_verdict():
    def ledger(**verdicts):
        return [{"id": name, "verdict": verdict} for name, verdict in verdicts.items()]

    recorded = ledger(a="holds", b="holds", c="differs")
    fresh = ledger(a="undecided", b="differs", d="undecided")
    shallow = ["b: holds became differs", "c: differs became absent", "d: absent became undecided"]
    assert changed_verdicts(recorded, fresh, shallow=True) == shallow
    assert changed_verdicts(recorded, fresh, False) == ["a: holds became undecided", *shallow]

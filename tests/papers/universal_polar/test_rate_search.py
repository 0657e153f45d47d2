"""The search for the rate at a frame error rate, on curves that are known exactly."""

import math

import pytest
import scipy

from nearcap.channels import BEC, BSC, Discrete
from nearcap.montecarlo import Estimate, Simulator, Stop
from nearcap_papers.universal_polar.beyond.comparison import RateTask, Search
from nearcap_papers.universal_polar.beyond.rate_search import MAX_TRIES, as_curve, bracket, locate
from nearcap_papers.universal_polar.beyond.worst_channel import on_worst_channel, true_rate
from nearcap_papers.universal_polar.descriptions import Common, Paired, Staircase

LEVEL = 0.02
CROSSING = 0.6 + 0.02 * scipy.special.ndtri(LEVEL)  # of `waterfall`
ERASURES = BEC(0.2), BEC(0.4)
MATRICES = [channel.matrix.tolist() for channel in ERASURES]


def estimate(fer):
    ends = fer, 0.8 * fer, min(1, 1.25 * fer)
    return Estimate(10_000, 100, 100, *ends, *ends, 10_000)


def waterfall(rate):
    return (rate, estimate(scipy.special.ndtr((rate - 0.6) / 0.02))) if rate < 0.7 else None


@pytest.fixture
def simulator(tmp_path):
    return Simulator(seed=1, workers=1, cache=tmp_path)


@pytest.mark.parametrize("start", [0.56, 0.5, 0.45, 0.68, 0.72])
def test_the_crossing_is_found_from_either_side(start):
    points = bracket(waterfall, start, 0.01, LEVEL)
    value, (low, high) = locate(as_curve("", points), LEVEL, bound=1)
    assert value == pytest.approx(CROSSING) and low < CROSSING < high
    assert len(points) <= MAX_TRIES


@pytest.mark.parametrize(
    "measure",
    [lambda rate: None, lambda rate: (rate, estimate(0.5)), lambda rate: (rate, estimate(1e-4))],
)
def test_a_curve_that_does_not_cross_is_not_located(measure):
    assert locate(as_curve("", bracket(measure, 0.5, 0.001, LEVEL)), LEVEL, bound=1) is None


def test_nothing_passes_the_bound():
    curve = as_curve("", bracket(waterfall, 0.56, 0.01, LEVEL))
    bound = CROSSING - 0.001
    value, (low, high) = locate(curve, LEVEL, bound)
    assert low < value == high == bound
    assert locate(curve, LEVEL, CROSSING - 0.01) is None


@pytest.mark.parametrize("channels", [ERASURES, ERASURES[::-1]])
def test_the_worst_channel_is_reported_with_its_command(simulator, channels):
    # One bit repeated twice is lost with both copies, and then guessed right half of the time.
    code = Common(channels=MATRICES, n=2, k=1)
    trial = on_worst_channel(simulator, code, channels, Stop(4096, 4096))
    assert (trial.rate, trial.command) == (0.5, code.command(erasure=0.4))
    assert trial.worst.fer == pytest.approx(0.08, abs=4 * math.sqrt(0.08 / 4096))


def test_a_list_decoder_is_told_its_channel_and_its_crc_is_no_message(simulator):
    code = Paired(channels=MATRICES, n=64, rounds=0, rate=0.5, crc="crc6", list_size=2)
    assert true_rate(code, BSC(0.1)) == (32 - 6) / 64
    assert "-p state 1 " in on_worst_channel(simulator, code, ERASURES, Stop(16, 256)).command


def test_an_entry_has_the_counts_of_a_point_beside_its_rate(simulator):
    task = RateTask(simulator, ERASURES, level=0.1, bound=0.6)
    code, stop = Common(channels=MATRICES, n=64), Stop(100, 2048)
    task.enter("polar", "rival", code, Search("SC", 1 / 32, stop), start=0.5)
    entry, curve = task.entries["polar"], task.curves["polar"]
    assert curve.x[0] <= entry.interval[0] < task["polar"] < entry.interval[1] <= curve.x[-1]
    assert entry.estimate.frame_errors == curve.at(entry.value).frame_errors
    assert (entry.group, entry.cost) == ("SC", "one SC pass")

    task.extend("polar", code, below=1 / 16, stop=stop)
    assert task.curves["polar"].x == [curve.x[0] - 1 / 16, *curve.x]


def test_entries_without_points_are_not_located(simulator):
    task = RateTask(simulator, [Discrete(matrix) for matrix in MATRICES], LEVEL, bound=0.6)
    task.enter("skipped", "rival", Common(channels=MATRICES), Search("SC", 0.01, None), start=0.5)
    search = Search("SC", 0, Stop(10, 64))
    task.enter_staircase("no room", Staircase(channels=MATRICES), 16, [1e-6], search)
    assert math.isnan(task["skipped"]) and math.isnan(task["no room"]) and not task.curves

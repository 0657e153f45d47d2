"""The entries of our comparison, and the values that are read off their curves."""

import math

import numpy as np
import pytest
from ara.model_curves import waterfall

from nearcap.channels import BEC
from nearcap.codes import all_codes
from nearcap.codes.irregular_ldpc import IrregularLdpc
from nearcap.montecarlo import Simulator, Stop
from nearcap.montecarlo.curves import Curve
from nearcap.montecarlo.identity import Identity
from nearcap_papers.ara.beyond.comparison import Result, measure, stretched
from nearcap_papers.ara.beyond.entries import graph_edges, half_rate, outer_edges
from nearcap_papers.ara.descriptions import Ara, CheckRegularLdpc, Nsira

ENTRIES = [
    half_rate(Ara, 512, outer_bits=24, max_degree=12, elimination="full"),
    half_rate(Ara, 510, outer_bits=64, max_degree=64),
    half_rate(Nsira, 512, expurgate=4),
    half_rate(CheckRegularLdpc, 512, outer_bits=5, expurgate=1, bit_degree=3),
    half_rate(CheckRegularLdpc, 512, outer_bits=64, check_degree=12),
    IrregularLdpc(n=128, k=64, elimination="full"),
]


@pytest.mark.parametrize("entry", ENTRIES)
def test_an_entry_has_rate_one_half_and_is_what_its_command_builds(entry):
    name, *words, _, _ = entry.command(erasure=0.4).split()
    code, rates = all_codes()[name].read(dict(zip(words[1::3], words[2::3], strict=True))), []
    built = code.experiment(lambda rate: rates.append(rate) or BEC(0.4))
    assert Identity.of(built, 1) == Identity.of(entry.at(erasure=0.4), 1)
    assert rates == [0.5]


@pytest.mark.parametrize("entry", ENTRIES)
def test_an_entrys_edges_are_the_ones_of_its_matrix(entry):
    per_row = np.diff(entry.parity_check(np.random.default_rng(0)).indptr)
    sparse, outer = np.split(per_row, [len(per_row) - getattr(entry, "outer_bits", 0)])
    k = entry.n / 2
    # A pilot's edges and double edges are counted, but not drawn.
    assert sparse.sum() / k <= graph_edges(entry) < 1.25 * sparse.sum() / k
    # Each of the outer code's entries is a fair bit.
    assert abs(outer_edges(entry) * k - outer.sum()) <= 4 * math.sqrt(len(outer) * entry.n / 4)


def result_around(centre):
    model = waterfall(centre)
    return Result("erasure", Curve(ENTRIES[0], model.x, model.estimates), {})


def test_a_value_and_its_interval_stop_at_a_proven_bound():
    free = result_around(0.48).standing("code", "paper", 0.5)
    assert (free.value, *free.interval) == pytest.approx((0.48, 0.4799, 0.4801))
    bounded = result_around(0.48).standing("code", "paper", 0.5, bound=0.47995)
    assert (bounded.value, *bounded.interval) == pytest.approx((0.47995, 0.4799, 0.47995))


def test_too_few_frames_locate_nothing(tmp_path):
    code = half_rate(Ara, 512, outer_bits=24, elimination="full")
    result = measure(Simulator(1, 1, tmp_path), code, "erasure", [0.3, 0.5], Stop(50, 100), 1e-3)
    assert [point.frame_errors > 0 for point in result.curve.estimates] == [False, True]
    assert math.isnan(result.standing("code", "ours", 1e-3).value)
    assert result.inactivations[0.3] < result.inactivations[0.5]


@pytest.mark.parametrize("points", [[0.25, 0.32], [0.5, 0.56]])
def test_a_grid_that_misses_the_target_grows_towards_it(tmp_path, points):
    code = half_rate(Ara, 512, outer_bits=24)
    result = measure(Simulator(1, 1, tmp_path), code, "erasure", points, Stop(50, 300), 0.1)
    low, high = result.standing("code", "paper", 0.1).interval
    assert 0.32 < low < high < 0.5


def test_a_quarter_of_the_length_doubles_the_distances():
    assert stretched([0.48, 0.45], 0.5, 2048) == [0.46, 0.4]

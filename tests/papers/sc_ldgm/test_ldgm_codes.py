from dataclasses import replace

import numpy as np
import pytest
import scipy.stats
from hypothesis import given
from hypothesis import strategies as st

from nearcap.channels import AWGN, BEC, BSC
from nearcap.montecarlo import Simulator, Stop
from nearcap_papers.sc_ldgm import (
    Ensemble,
    EnsembleAverage,
    ber_bounds,
    chain_evolution,
    density_evolution,
    error_floor,
)
from nearcap_papers.sc_ldgm.descriptions import Coupled


@st.composite
def ensembles(draw):
    k, r, memory = draw(st.integers(1, 7)), draw(st.integers(1, 7)), draw(st.integers(0, 3))
    tail_biting = draw(st.booleans())
    blocks = draw(st.integers(memory + 1 if tail_biting else 1, 6))
    weight = draw(st.none() | st.integers(1, r))
    rho = None if weight else draw(st.floats(0, 0.5))
    return Ensemble(k + r, k, rho, memory, blocks, tail_biting, weight)


def encode_block_by_block(taps, message, tail_biting):
    blocks = message.reshape(-1, len(taps[0]))
    times = len(blocks) + (0 if tail_biting else len(taps) - 1)
    parity = np.zeros((times, taps[0].shape[1]), int)
    for time in range(times):
        for lag, tap in enumerate(taps):
            if tail_biting or 0 <= time - lag < len(blocks):
                parity[time] += blocks[time - lag] @ tap
    return np.concatenate([message, parity.ravel() % 2])


@given(ensemble=ensembles(), seed=st.integers(0, 2**32))
def test_encoder_generator_and_parity_checks_describe_one_code(ensemble, seed):
    rng = np.random.default_rng(seed)
    code = ensemble.draw(rng)
    messages = rng.integers(0, 2, (3, code.k))
    codewords, taps = code.encode(messages), [tap.toarray() for tap in code.taps]
    expected = [encode_block_by_block(taps, message, ensemble.tail_biting) for message in messages]
    np.testing.assert_array_equal(codewords, expected)
    np.testing.assert_array_equal(codewords, messages @ code.generator() % 2)
    assert not (code.parity_check() @ codewords.T % 2).any()
    assert code.k / code.n == ensemble.rate


@given(ensemble=ensembles(), seed=st.integers(0, 2**32))
def test_a_clean_codeword_decodes_to_its_message(ensemble, seed):
    rng = np.random.default_rng(seed)
    code = ensemble.draw(rng)
    message = rng.integers(0, 2, code.k)
    llr = BEC(0).transmit(code.encode(message), rng)
    np.testing.assert_array_equal(code.decode(llr), message)
    np.testing.assert_array_equal(code.peel(llr) < 0, message)


def test_sums_of_more_than_255_bits_keep_their_parity():
    code = Ensemble(1203, 1200, 0.5).draw(1)
    ones = np.ones(1200, int)
    np.testing.assert_array_equal(code.encode(ones), ones @ code.generator() % 2)


def test_entries_are_bernoulli_and_split_evenly():
    rng, draws = np.random.default_rng(0), 600
    ensemble = Ensemble(7, 3, 0.3, memory=2)
    taps = np.array([[tap.toarray() for tap in ensemble.draw(rng).taps] for _ in range(draws)])
    assert taps.sum(axis=1).max() == 1
    deviations = (taps.sum(axis=0) - 0.1 * draws) / np.sqrt(draws * 0.1 * 0.9)
    assert abs(deviations).max() < 4.5
    totals = taps.sum(axis=(1, 2, 3))
    assert totals.var() == pytest.approx(12 * 0.3 * 0.7, rel=4.5 * np.sqrt(2 / draws))


@given(k=st.integers(1, 12), r=st.integers(1, 12), memory=st.integers(0, 4), data=st.data())
def test_row_weight_gives_equal_rows_and_nearly_equal_columns(k, r, memory, data):
    weight, seed = data.draw(st.integers(1, r)), data.draw(st.integers(0, 2**32))
    code = Ensemble(k + r, k, memory=memory, row_weight=weight).draw(seed)
    taps = np.array([tap.toarray() for tap in code.taps], int)
    assert taps.max() == 1 and (taps.sum(axis=(0, 2)) == weight).all()
    assert np.ptp(taps.sum(axis=2), axis=0).max() <= 1
    assert np.ptp(taps.sum(axis=(0, 1))) <= 1 and np.ptp(taps.sum(axis=1), axis=1).max() <= 2


def test_the_command_takes_row_weight_in_place_of_rho():
    given = {"n": 12, "k": 6, "blocks": 3, "row_weight": 4}
    checks = Coupled.read(given).parity_check(np.random.default_rng(0))
    assert (checks.sum(axis=0)[:18] == 4).all()
    with pytest.raises(ValueError, match="exactly one of rho and row_weight"):
        Coupled.read(given | {"rho": 0.1}).experiment(lambda rate: BEC(0.1))


def simulate(ensemble, channel, units):
    stop = Stop(0, 10**9, units)
    return Simulator(1, workers=1).run([EnsembleAverage(ensemble, channel)], stop)[0]


def doubled_interval(point):
    """About four standard deviations each way."""
    return 2 * point.ber_low - point.ber, 2 * point.ber_high - point.ber


@pytest.mark.parametrize("channel", [AWGN.from_ebn0(6, 0.5), BSC(0.01), BEC(0.1)])
def test_the_floor_lies_between_the_bounds(channel):
    low, high = doubled_interval(simulate(Ensemble(512, 256, 0.02), channel, 96))
    lower, upper = ber_bounds(512, 256, 0.02, channel)
    assert lower < high < 3 * upper and low < upper


def test_a_tail_biting_chain_follows_density_evolution():
    point = simulate(Ensemble(1024, 512, 0.012, 3, 20, tail_biting=True), BEC(0.4), 64)
    low, high = doubled_interval(point)
    assert 0.8 * high < density_evolution(1024, 512, 0.012, 0.4) < high
    assert low < density_evolution(1024, 512, 0.012, 0.4)


def test_equal_rows_have_the_predicted_floor():
    ensemble, channel = Ensemble(512, 256, None, 2, 16, row_weight=6), AWGN(0.7)
    low, high = doubled_interval(simulate(ensemble, channel, 32))
    floor = scipy.stats.norm.sf(np.sqrt(7) / 0.7)
    assert error_floor(ensemble, channel) == pytest.approx(floor)
    assert low < 1.2 * floor and floor < high < 2 * floor


@pytest.mark.parametrize("rows", [{"rho": 6 / 20000}, {"row_weight": 6}])
def test_a_drawn_chain_follows_the_wave_iteration_by_iteration(rows):
    k, rng = 20000, np.random.default_rng(0)
    ensemble = Ensemble(2 * k, k, memory=2, blocks=8, **rows)
    code = ensemble.draw(rng)
    checks, erased = code.parity_check()[:, : code.k].astype(int), rng.random(code.n) < 0.48
    erased, heard = erased[: code.k], ~erased[code.k :]
    for expected in chain_evolution(ensemble, 0.48, 3)[1:]:
        erased &= checks.T @ (heard & (checks @ erased == 1)) == 0
        # The same bit helps several others, so one standard deviation is about 0.005.
        np.testing.assert_allclose(erased.reshape(8, k).mean(axis=1), expected, atol=0.02)
    assert expected[0] < expected[3] - 0.15


@pytest.mark.parametrize("ensemble", [Ensemble(64, 32, 0.1), Ensemble(64, 32, 0.1, 2, 5)])
def test_a_useless_channel_gives_half_the_bits_wrong(ensemble):
    point = simulate(ensemble, BSC(0.5), 16)
    bits = point.frames * ensemble.k * ensemble.blocks
    assert scipy.stats.binomtest(point.bit_errors, bits).pvalue > 1e-4


def test_coupling_decodes_where_the_block_code_fails():
    channel = AWGN.from_ebn0(1.5, 0.5)
    block = simulate(Ensemble(2048, 1024, 0.012), channel, 8)
    coupled = simulate(Ensemble(2048, 1024, 0.012, 3, 12), channel, 2)
    assert block.ber > 0.05 and coupled.ber < 1e-3


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Ensemble(10, 10, 0.1), "k must be an integer from 1 to 9, got 10"),
        (lambda: Ensemble(10, 5, 0.6), r"rho must be a number in \[0, 0.5\], got 0.6"),
        (lambda: Ensemble(10, 5), "exactly one of rho and row_weight .* None and None"),
        (lambda: Ensemble(10, 5, row_weight=6), "row_weight must be .* from 1 to 5, got 6"),
        (lambda: Ensemble(10**7, 10**6, row_weight=99), "row_weight must keep P within"),
        (lambda: chain_evolution(Ensemble(10, 5, 0.1), 0.5, -1), "iterations .* got -1"),
        (lambda: Ensemble(10, 5, np.nan), "rho .* got nan"),
        (lambda: Ensemble(10, 5, 0.1, 3, 3, True), "blocks must exceed memory = 3 .* got 3"),
        (lambda: Ensemble(10, 5, 0.1, blocks=10**12), "within 100000000 bits"),
        (lambda: Ensemble(10**6, 10**5, 0.1), "rho must keep P within"),
        (lambda: Ensemble(10, 5, 0.1).draw(1).encode([1, 0]), "message must have shape"),
        (lambda: EnsembleAverage(Ensemble(10, 5, 0.1), BSC(0), 0), "iterations .* got 0"),
        (lambda: EnsembleAverage(Ensemble(10, 5, 0.1), BSC(0), both_ways=True), "no window slides"),
        (lambda: EnsembleAverage(Ensemble(2048, 1024, 0.5, 900), BSC(0)), "keep the window"),
        (lambda: EnsembleAverage(Ensemble(2048, 1024, 0.5, 1, 900), BEC(0)), "the whole graph"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_the_counters_see_the_stalls_that_a_genie_sees():
    ensemble = Ensemble(512, 256, None, 2, 64, row_weight=10)
    one_way, abandoned, both_ways = (
        EnsembleAverage(ensemble, AWGN.from_ebn0(0.95, ensemble.rate), **decoder)
        .run_batch(np.random.default_rng(3))
        .errors
        for decoder in ({}, {"abandon": True}, {"both_ways": True})
    )
    wrong, late, lost, inside, clean = one_way
    assert 4 < np.count_nonzero(late) < len(late) - 4
    assert (wrong[late > 4] > 100).all() and (wrong[late == 0] < 150).all()
    assert (lost <= late).all() and inside.sum() > 0.9 * wrong[late > 0].sum()
    for other in (abandoned, both_ways):
        np.testing.assert_array_equal(other[[1, 4]], [late, clean])
        np.testing.assert_array_equal(other[0, late == 0], wrong[late == 0])
    assert np.count_nonzero(both_ways[2]) < np.count_nonzero(lost) / 2
    assert both_ways[0].sum() < abandoned[0].sum() / 2


@pytest.mark.parametrize(
    ("given", "channel", "columns"),
    [
        ({}, BSC(0.4), {"stalls": 5}),
        ({}, BEC(0.9), {"stalls": 5}),
        ({}, AWGN(0.01), {"stalls": 0}),
        ({"memory": 0}, BSC(0.4), {"stalls": 0}),
        ({"both_ways": True}, BSC(0.4), {"second_passes": 5, "stalls": 5}),
    ],
)
def test_the_command_ends_with_the_stalls(given, channel, columns):
    code = Coupled.read({"n": 256, "k": 128, "rho": 0.05, "memory": 1, "blocks": 8} | given)
    experiment = replace(code.experiment(lambda rate: channel), iterations=2)
    [outputs] = Simulator(1, workers=1).run_outputs([experiment], Stop(99, 5))
    assert list(code.more_columns(outputs).items()) == list(columns.items())

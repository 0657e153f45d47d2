import os
import subprocess
import sys

import numpy as np
import pytest
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import plain_decoders
from nearcap.channels import AWGN
from nearcap.decoders import SumProduct
from nearcap_papers.sc_ldgm import Ensemble

each_schedule = pytest.mark.parametrize("schedule", ["flooding", "layered"])


def random_matrix(rng, checks=20, n=40):
    H = (rng.random((checks, n)) < 0.12).astype(int)
    return H[H.sum(axis=1) != 1]  # a check on one bit would send an unbounded message


def random_tree(rng, n=12):
    rows, used = [], 1
    while used < n:
        new = min(n - used, rng.integers(1, 4))
        rows.append(np.isin(np.arange(n), [rng.integers(used), *range(used, used + new)]))
        used += new
    return np.array(rows, int)


@each_schedule
@pytest.mark.parametrize("iterations", [1, 2, 5])
@pytest.mark.parametrize("early_stop", [False, True])
def test_agrees_with_the_plain_decoder(schedule, iterations, early_stop):
    rng = np.random.default_rng(iterations)
    code = Ensemble(40, 20, 0.15).draw(rng)
    H = code.parity_check().toarray().astype(int)
    H = H[H.sum(axis=1) > 1]
    llr = AWGN(1.0).transmit(code.encode(rng.integers(0, 2, (20, 20))), rng)
    expected = [plain_decoders.sum_product(H, x, schedule, iterations, early_stop) for x in llr]
    ours = SumProduct(H, schedule, iterations, early_stop).decode(llr)
    plain_decoders.assert_same_llrs(ours, expected)


@each_schedule
@given(seed=st.integers(0, 2**32))
def test_gives_exact_marginals_on_a_tree(schedule, seed):
    rng = np.random.default_rng(seed)
    H, llr = random_tree(rng), rng.normal(0, 1.5, 12)
    ours = SumProduct(H, schedule, 12, early_stop=False).decode(llr)
    plain_decoders.assert_same_llrs(ours, plain_decoders.exact_marginals(H, llr))


def test_clipping_changes_no_decision_where_the_plain_decoder_has_none():
    rng = np.random.default_rng(3)
    code = Ensemble(96, 48, 0.08).draw(rng)
    H = code.parity_check().toarray().astype(int)
    llr = AWGN.from_ebn0(7, 0.5).transmit(code.encode(rng.integers(0, 2, (24, 48))), rng)
    expected = np.array([plain_decoders.sum_product(H, x, "flooding", 8) for x in llr])
    assert (abs(expected) > 50).mean() > 0.1
    ours = SumProduct(H, iterations=8, early_stop=False).decode(llr)
    np.testing.assert_array_equal(ours < 0, expected < 0)


@each_schedule
@pytest.mark.parametrize("frames", [0, 1, 15, 16, 17, 50])
def test_a_frame_does_not_depend_on_the_others(schedule, frames):
    rng = np.random.default_rng(frames)
    decoder = SumProduct(random_matrix(rng), schedule, iterations=12)
    llr = rng.normal(2.5, 2.2, (frames, 40))
    alone = np.reshape([decoder.decode(frame) for frame in llr], llr.shape)
    np.testing.assert_array_equal(decoder.decode(llr), alone)


EXTREMES = st.sampled_from([0.0, 1e-40, -1e-40, 1.0, -30.0, 1e38, -1e300, np.inf, -np.inf])


@each_schedule
@given(H=arrays(int, (6, 8), elements=st.integers(0, 1)), llr=arrays(float, 8, elements=EXTREMES))
def test_extreme_and_contradictory_llrs_give_finite_posteriors(schedule, H, llr):
    assert np.isfinite(SumProduct(H, schedule, early_stop=False).decode(llr)).all()


@each_schedule
def test_a_bit_in_many_checks_keeps_its_sign(schedule):
    star = np.hstack([np.ones((300, 1), int), np.eye(300, dtype=int)])
    posterior = SumProduct(star, schedule, early_stop=False).decode(np.full(301, -np.inf))
    assert (posterior < -30).all()


@each_schedule
def test_knowing_nothing_gives_nothing(schedule):
    H = random_matrix(np.random.default_rng(0))
    assert not SumProduct(H, schedule).decode(np.zeros(40)).any()


def test_limit_caps_each_message():
    posterior = SumProduct([[1, 1]], limit=3).decode([0, np.inf])
    assert posterior[0] == pytest.approx(3, abs=1e-5)


def test_takes_any_layout_and_leaves_its_input_alone():
    rng = np.random.default_rng(5)
    H, llr = random_matrix(rng), rng.normal(1, 2, (3, 40)).astype(np.float32)
    original, expected = llr.copy(), SumProduct(H).decode(llr)
    np.testing.assert_array_equal(llr, original)
    for form in (scipy.sparse.csc_matrix, scipy.sparse.coo_array, np.asfortranarray):
        np.testing.assert_array_equal(SumProduct(form(H)).decode(np.asfortranarray(llr)), expected)


@pytest.mark.parametrize("early_stop", [True, False])
@pytest.mark.parametrize("schedule", ["flooding", "layered"])
@pytest.mark.parametrize(("frames", "n"), [(0, 5), (1, 3), (37, 16), (50, 150)])
def test_counted_errors_are_those_of_the_posteriors(frames, n, schedule, early_stop):
    rng = np.random.default_rng(6)
    decoder = SumProduct(rng.random((n // 2, n)) < 5 / n, schedule, 7, early_stop)
    llr = rng.normal(3, 2.5, (frames, n)) * (rng.random((frames, n)) < 0.9)
    sent, positions = rng.integers(0, 2, (frames, n)), rng.permutation(n)[: n // 2]
    wrong = (decoder.decode(llr) < 0) != sent
    np.testing.assert_array_equal(decoder.count_errors(llr, sent), wrong.sum(axis=1))
    counted = decoder.count_errors(llr, sent, positions)
    np.testing.assert_array_equal(counted, wrong[:, positions].sum(axis=1))
    assert not frames or decoder.count_errors(llr[0], sent[0]) == wrong[0].sum()


def test_a_processor_with_no_wide_registers_gives_the_same_noise_and_posteriors(capsys):
    program = (
        "import numpy as np; from nearcap.decoders import SumProduct;"
        "from nearcap.channels import AWGN, BEC;"
        "rng = np.random.default_rng(1); H = rng.random((20, 40)) < 0.15;"
        "bits = np.zeros((2000, 40)); llr = AWGN(1.4).transmit(bits, rng);"
        "results = llr, BEC(0.3).transmit(bits[:30], rng), SumProduct(H).decode(llr[:19]);"
        "print(np.vstack(results).tobytes().hex())"
    )
    exec(program, {})
    environment = os.environ | {"NUMBA_CPU_NAME": "generic"}
    generic = subprocess.check_output([sys.executable, "-c", program], env=environment, text=True)
    assert capsys.readouterr().out == generic and len(generic) > 19 * 40 * 8


def test_an_index_outside_the_matrix_is_refused():
    H = scipy.sparse.csr_array(np.eye(3))
    H.indices[1] = 7
    with pytest.raises(ValueError, match="H must be a well-formed sparse matrix"):
        SumProduct(H)


def test_row_starts_that_fall_back_to_zero_are_refused():
    H = scipy.sparse.csc_array(np.ones((4, 3)))
    H.indptr[-1] = 0
    with pytest.raises(ValueError, match="H must be a well-formed sparse matrix"):
        SumProduct(H)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: SumProduct([[1, 2]]), "H must hold only 0 and 1, got 2"),
        (lambda: SumProduct([1, 1]), r"H must be a matrix .* got shape \(2,\)"),
        (lambda: SumProduct([[1, 1]], "serial"), "schedule must be one of .* got 'serial'"),
        (lambda: SumProduct([[1, 1]], iterations=0), "iterations must be .* got 0"),
        (lambda: SumProduct([[1, 1]], early_stop="no"), "early_stop must be True or False"),
        (lambda: SumProduct([[1, 1]], limit=20), "limit must be .* got 20"),
        (lambda: SumProduct([[1, 1]]).decode([1, 2, 3]), r"llr must have shape .* got \(3,\)"),
        (lambda: SumProduct([[1, 1]]).decode([1, np.nan]), "llr must not hold NaN"),
        (lambda: SumProduct([[1, 1]]).count_errors([1, 2], [[0, 0]]), "sent must have the shape"),
        (lambda: SumProduct([[1, 1]]).count_errors([1, 2], [0, 0], [2]), "positions must .* got 2"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nearcap.channels import AWGN
from nearcap.polar.code import PolarCode
from nearcap_papers.dumer import MultilevelCode, estimated_ebn0_db


@settings(max_examples=20)
@given(st.integers(1, 5), st.sampled_from([4, 8, 32]), st.floats(-30, 30), st.booleans())
def test_any_design_encodes_and_decodes(levels, length, db, anchor):
    code = MultilevelCode.design(levels * length, levels, db, anchor)
    messages = np.random.default_rng(0).integers(0, 2, (3, code.k))
    words = code.encode(messages)
    assert not (code.inner.parity_check @ words.T % 2).any()
    assert np.array_equal(code.decode(np.inf * (1.0 - 2.0 * words)), messages)
    assert np.array_equal(code.decode(2.0 - 4.0 * words[0]), messages[0])


@settings(max_examples=30)
@given(st.sampled_from([1, 2, 4]), st.integers(1, 31), st.floats(-30, 30), st.booleans())
def test_a_design_has_the_dimension_that_is_asked_for(levels, k, db, anchor):
    assert MultilevelCode.design(32, levels, db, anchor, k).k == k


def test_asking_for_the_designs_own_dimension_changes_nothing():
    free = MultilevelCode.design(128, 2, 1.0)
    fixed = MultilevelCode.design(128, 2, 1.0, k=free.k)
    assert np.array_equal(fixed.encode(np.eye(free.k)), free.encode(np.eye(free.k)))


@pytest.mark.parametrize("anchor", [False, True])
def test_only_the_anchor_repairs_a_flip(anchor):
    code = MultilevelCode.design(128, 4, 6.0, anchor)
    rng = np.random.default_rng(0)
    messages = rng.integers(0, 2, (10, code.k))
    words = code.encode(messages)
    words[:, :128] ^= 1
    llr = AWGN.from_ebn0(9.0, code.rate).transmit(words, rng)
    wrong = (code.decode(llr) != messages).sum(axis=1)
    assert wrong.tolist() == [0 if anchor else 4] * 10


def test_without_the_anchor_a_codeword_has_weight_m():
    code = MultilevelCode.design(128, 4, 3.0, anchor=False)
    message = np.zeros(code.k, np.uint8)
    message[np.cumsum([outer.k for outer in code.outer]) - 1] = 1
    assert code.encode(message).tolist() == [1] * 128 + [0] * (code.n - 128)


def test_a_first_level_of_rate_zero_needs_no_anchor():
    code = MultilevelCode([PolarCode(16, range(16)), PolarCode.for_channel(64, 20, AWGN(0.7))])
    assert (code.k, code.anchor) == (20, False)
    messages = np.random.default_rng(0).integers(0, 2, (10, 20))
    words = code.encode(messages)
    words[:, :80] ^= 1
    assert np.array_equal(code.decode(0.5 - words), messages)


def test_rates_rise_with_the_level():
    dimensions = [code.k for code in MultilevelCode.design(1024, 8, 1.5).outer]
    assert dimensions == sorted(dimensions)
    assert 0 < dimensions[0] < dimensions[-1]


def test_resuming_decodes_like_restarting_each_round():
    code = MultilevelCode.design(256, 4, 1.5)
    rng = np.random.default_rng(1)
    messages = rng.integers(0, 2, (100, code.k))
    llr = AWGN.from_ebn0(1.5, code.rate).transmit(code.encode(messages), rng)
    known, parts = np.empty((100, 0), np.uint8), []
    for outer in code.outer:
        part = outer.decode(code.inner.beliefs(llr, known)[:, known.shape[1] :][:, : outer.n])
        if not parts:
            part[:, -1] = 0
        known = np.hstack([known, outer.encode(part)])
        parts.append(part if parts else part[:, :-1])
    agree = (np.hstack(parts) == code.decode(llr)).all(axis=1)
    # They stop at different accuracies, which only frames at the edge of failing can notice.
    assert agree.mean() > 0.9


def test_estimates_fall_with_length_and_stay_above_the_ideal():
    estimates = [estimated_ebn0_db(m, 4, 0.01) for m in [64, 1024, 16384]]
    assert estimates[0] > estimates[1] > estimates[2] > -1.1679


@pytest.mark.parametrize(
    "call, name",
    [
        (lambda: MultilevelCode.design(100, 4, 1), "m / levels"),
        (lambda: MultilevelCode.design(64, 32, 1), "m / levels"),
        (lambda: MultilevelCode.design(64, 0, 1), "levels"),
        (lambda: MultilevelCode.design(2**20, 4, 1), "m"),
        (lambda: MultilevelCode.design(64, 2, np.nan), "ebn0_db"),
        (lambda: MultilevelCode([]), "outer"),
        (lambda: MultilevelCode([PolarCode(4, range(4))]), "outer"),
        (lambda: MultilevelCode([PolarCode(4, [3])]), r"outer\[0\]"),
        (lambda: MultilevelCode([PolarCode(8, [], "crc6")]), r"outer\[0\]"),
        (lambda: MultilevelCode([PolarCode(4, [0])]).encode([1, 1, 1]), "message"),
        (lambda: estimated_ebn0_db(64, 2, 0), "fer"),
    ],
)
def test_bad_arguments_are_named(call, name):
    with pytest.raises(ValueError, match=f"^{name} must"):
        call()

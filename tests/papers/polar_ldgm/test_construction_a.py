import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nearcap.channels import BEC
from nearcap.polar.code import PolarCode
from nearcap_papers.polar_ldgm import ADRSCode, ConstructionA, LinearCode, split_columns
from nearcap_papers.polar_ldgm.splitting import polar_matrix


def test_the_generator_is_block_diagonal():
    code = ConstructionA(PolarCode(4, []), 3)
    assert np.array_equal(code.encode(np.eye(12)), np.kron(np.eye(3), polar_matrix(2).toarray()))


@pytest.mark.parametrize(
    ("inner", "options"),
    [
        (PolarCode(8, [0, 1]), {}),
        (ADRSCode(8, [0], 2), {"rng": 0}),
        (LinearCode.random(24, 6, 0), {}),
    ],
)
@pytest.mark.parametrize("frames", [(), (3,)])
def test_clean_frames_come_back(inner, options, frames):
    code = ConstructionA(inner, 5)
    message = np.random.default_rng(0).integers(0, 2, (*frames, code.k))
    assert np.array_equal(code.decode(1.0 - 2 * code.encode(message, **options)), message)


@given(st.integers(0, 1000))
def test_the_search_finds_a_likeliest_codeword(seed):
    rng = np.random.default_rng(seed)
    code = LinearCode.random(10, 4, rng)
    words = code.encode(list(itertools.product([0, 1], repeat=4)))
    llr = rng.normal(size=10)
    llr[0] = np.inf if words[0, 0] == 0 else -np.inf
    best = min(word[1:] @ llr[1:] for word in words if word[0] == words[0, 0])
    assert code.encode(code.decode(llr))[1:] @ llr[1:] == pytest.approx(best)


@pytest.mark.parametrize("k", [5, 63, 64, 65])
def test_elimination_agrees_with_every_bit_that_arrived(k):
    rng = np.random.default_rng(k)
    code = LinearCode.random(2 * k, k, rng)
    sent = code.encode(rng.integers(0, 2, (30, k)))
    for erasure in (0.3, 0.5, 1):
        llr = BEC(erasure).transmit(sent, rng)
        assert (code.encode(code.decode(llr)) == sent)[llr != 0].all()


def test_a_plainly_split_code_recovers_erasures():
    rng = np.random.default_rng(0)
    rows = PolarCode.for_channel(256, 100, BEC(0.3)).information
    code = LinearCode(split_columns(polar_matrix(8), 50)[rows])
    message = rng.integers(0, 2, (10, 100))
    assert np.array_equal(code.decode(BEC(0.2).transmit(code.encode(message), rng)), message)


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: ConstructionA(PolarCode(8, []), 0), "copies"),
        (lambda: ConstructionA(PolarCode(8, []), 2).decode(np.ones(8)), "llr"),
        (lambda: LinearCode.random(8, 9, 0), "k"),
        (lambda: LinearCode([[1, 0]], [1]), "offset"),
        (lambda: LinearCode.random(64, 32, 0).decode(np.ones(64)), "llr"),
    ],
)
def test_bad_arguments_are_named(call, name):
    with pytest.raises(ValueError, match=f"^{name} must"):
        call()

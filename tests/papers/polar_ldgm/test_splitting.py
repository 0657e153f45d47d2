import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nearcap.channels import binary_entropy
from nearcap_papers.polar_ldgm import channel_uses, printed, rate_loss, split_columns
from nearcap_papers.polar_ldgm.splitting import polar_matrix


def pieces(column, max_weight, scheme):
    matrix = split_columns([[int(bit)] for bit in column], max_weight, scheme)
    return ["".join(map(str, piece)) for piece in matrix.toarray().T]


def test_the_examples_of_section_v_a():
    assert pieces("00001111", 2, "drs") == ["00001100", "00000011"]
    assert pieces("10111011", 2, "drs") == ["10000000", "00110000", "00001000", "00000011"]
    assert pieces("10111011", 2, "plain") == ["10100000", "00011000", "00000011"]


def test_only_drs_drops_an_empty_column():
    assert pieces("00", 1, "plain") == ["00"] and pieces("00", 1, "drs") == []


@given(st.text("01", min_size=16, max_size=16), st.integers(1, 17))
def test_pieces_are_light_and_add_up(column, max_weight):
    for scheme in ("plain", "drs"):
        split = split_columns([[int(bit)] for bit in column], max_weight, scheme).toarray()
        assert "".join(map(str, split.sum(axis=1))) == column
        assert (split.sum(axis=0) <= max_weight).all()


@given(st.integers(0, 6), st.integers(1, 70), st.sampled_from(["plain", "drs"]))
def test_counts_agree_with_the_split_matrix(n, max_weight, scheme):
    matrix = split_columns(polar_matrix(n), max_weight, scheme)
    assert channel_uses(n, max_weight, scheme) == matrix.shape[1]


@pytest.mark.parametrize(
    ("n", "max_weight", "plain", "drs", "adrs"),
    [
        (3, 2, 14, 14, 22),
        (4, 3, 35, 41, 86),
        (4, 4, 23, 23, 32),
        (6, 12, 96, 104, 168),
        (10, 100, 1294, 1364, 1964),
        (10, 128, 1106, 1106, 1220),
        (20, 16384, 1090128, 1090128, 1168752),
        (1000, 1, 3**1000, 3**1000, 4**1000),
        (1000, 2**1000, 2**1000, 2**1000, 2**1000),
    ],
    ids=lambda value: str(value)[:8],
)
def test_reference_lengths(n, max_weight, plain, drs, adrs):
    uses = [channel_uses(n, max_weight, scheme) for scheme in ("plain", "drs", "adrs")]
    assert uses == [plain, drs, adrs]


@pytest.mark.parametrize(
    ("n", "cap", "drs", "adrs"),
    [
        (20, 12, 0.4054145812988281, 1.6406097412109375),
        (400, 240, 0.015391838822807202, 799644.8284008392),
        (400, 260, 1.0437296736738174e-08, 0.0002293341372150706),
    ],
)
def test_reference_rate_losses(n, cap, drs, adrs):
    losses = [float(rate_loss(n, 2**cap, scheme)) for scheme in ("drs", "adrs")]
    assert losses == pytest.approx([drs, adrs], rel=1e-9)


@pytest.mark.parametrize("scheme", ["plain", "drs", "adrs"])
@pytest.mark.parametrize("order", [0.55, 0.625, 0.7, 0.8])
def test_the_exponent_is_the_limit_of_the_exact_loss(order, scheme):
    n = 4000
    loss = rate_loss(n, 2 ** round(order * n), scheme)
    measured = (math.log2(loss.numerator) - math.log2(loss.denominator)) / n
    # The largest term of the loss, as in (46), (50) and the proof of Proposition 23
    if scheme == "adrs" and order <= 3 / 4:
        exponent = 1 - order * math.log2(3)
    else:
        exponent = math.log2(3) - 1 - order if order <= 2 / 3 else binary_entropy(order) - 1
    assert measured == pytest.approx(exponent, abs=math.log2(n) / n)


@given(st.integers(1, 7), st.integers(2, 130))
def test_printed_formulas_against_the_counts(n, max_weight):
    assert printed.lemma_9(n, max_weight) == rate_loss(n, max_weight, "plain")
    assert printed.lemma_10(n, max_weight) == rate_loss(n, max_weight, "drs")
    assert printed.equation_47(n, max_weight) == rate_loss(n, max_weight, "drs")
    exact, bound, last = printed.equation_53(n, max_weight)
    assert exact == channel_uses(n, max_weight, "adrs") - 2**n <= bound <= last


def test_reference_values_of_the_printed_formulas():
    assert printed.equation_18(10, 100) == Fraction(270, 1024)
    assert printed.equation_18(10, 128) == 0
    assert printed.equation_53(10, 64) == (940, 1136, 1698)


@pytest.mark.parametrize(
    ("excess", "alpha", "expected"), [(0.05, 0.45, -0.55), (0.25, 0, -0.188722)]
)
def test_reference_exponents_of_lemma_11(excess, alpha, expected):
    assert printed.lemma_11(excess, alpha) == pytest.approx(expected, abs=1e-6)


def test_inequality_40_holds_and_can_be_strict():
    points = np.random.default_rng(0).uniform([0.5, 0.5, 0, 0, 0, 0], 1, (10_000, 6))
    assert np.subtract(*printed.inequality_40(points)).max() < 1e-15
    assert printed.inequality_40([[1, 1, 1, 1, 1, 1]]).tolist() == [[0], [2]]


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: channel_uses(-1, 2), "n"),
        (lambda: channel_uses(10**6, 2), "n"),
        (lambda: channel_uses(3, 0), "max_weight"),
        (lambda: channel_uses(3, math.nan), "max_weight"),
        (lambda: channel_uses(3, 2, "DRS"), "scheme"),
        (lambda: split_columns([[1], [1], [1]], 2, "drs"), "matrix"),
        (lambda: split_columns([[2]], 2), "matrix"),
        (lambda: split_columns(2 * polar_matrix(1), 2), "matrix"),
        (lambda: split_columns([1, 1], 2), "matrix"),
    ],
)
def test_bad_arguments_are_named(call, name):
    with pytest.raises(ValueError, match=f"^{name} must"):
        call()

"""The LT code, the balanced polar code and DRS on the message rows, against brute force."""

import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nearcap.channels import AWGN, BEC
from nearcap.codes import all_codes
from nearcap.polar import PolarCode
from nearcap_papers.polar_ldgm import DRSCode, split_columns
from nearcap_papers.polar_ldgm.beyond import search
from nearcap_papers.polar_ldgm.beyond.balanced import BalancedCode
from nearcap_papers.polar_ldgm.beyond.erasure_experiment import ErasureTransmission
from nearcap_papers.polar_ldgm.beyond.lt import LTCode
from nearcap_papers.polar_ldgm.beyond.message_split import MessageSplitCode
from nearcap_papers.polar_ldgm.enumeration import ErasurePatterns
from nearcap_papers.polar_ldgm.splitting import polar_matrix, words


def every_word(bits):
    return np.array(list(itertools.product([0, 1], repeat=bits)), np.uint8)


def generator(code):
    return code.encode(np.eye(code.k, dtype=np.uint8))


def peeled(matrix, seen):
    """The message bits that the received columns reveal, one unknown at a time."""
    known, columns = set(), [set(np.flatnonzero(column)) for column in matrix.T[seen]]
    while new := {min(one - known) for one in columns if len(one - known) == 1}:
        known |= new
    return sorted(known)


def test_lt_recovers_what_peeling_by_hand_does_under_every_pattern():
    code = LTCode(10, 4, 3, erasure=0.05, rng=2)
    matrix, seen = code.generator.toarray(), every_word(10).astype(bool)
    assert np.array_equal(code.encode(every_word(4)), every_word(4) @ matrix % 2)
    assert {1, 2} <= set(matrix.sum(axis=0))
    decoded = code.decode((1.0 - 2 * code.encode([1, 1, 1, 1])) * seen)
    assert [np.flatnonzero(row).tolist() for row in decoded] == [peeled(matrix, s) for s in seen]


@settings(max_examples=15, deadline=None)
@given(st.integers(1, 300), st.floats(0, 1), st.integers(1, 400), st.floats(0, 1))
def test_an_lt_code_keeps_to_its_size_and_its_cap_and_peels_if_nothing_is_erased(
    n, rate, cap, erasure
):
    k = max(1, round(rate * n))
    matrix = LTCode(n, k, cap, erasure, rng=1).generator.toarray()
    assert matrix.shape == (k, n) and matrix.max() == 1
    assert 1 <= matrix.sum(axis=0).min() <= matrix.sum(axis=0).max() <= cap
    assert peeled(matrix, np.ones(n, bool)) == list(range(k))


@pytest.mark.parametrize("erasure", [0.001, 0.01])
@pytest.mark.parametrize("seed", range(1, 6))
def test_a_short_lt_code_loses_fewer_frames_than_uncoded_bits(erasure, seed):
    """A frame is surely recovered with no erasure, or with one that peeling survives."""
    matrix = LTCode(45, 36, 128, erasure, seed).generator.toarray()
    survived = sum(len(peeled(matrix, np.arange(45) != lost)) == 36 for lost in range(45))
    assert len(peeled(matrix, np.ones(45, bool))) == 36
    assert survived >= 45 - 36


def test_an_lt_code_of_rate_one_that_never_peels_becomes_systematic():
    assert np.array_equal(LTCode(300, 300, 128, 0.1, rng=1).generator.toarray(), np.eye(300))


def test_density_evolution_confirms_the_lt_code_of_the_standings():
    matrix = LTCode(98304, 45220, 128, 0.5, rng=1).generator
    rows, columns = (matrix.sum(axis=axis).astype(int) for axis in (1, 0))
    assert columns.max() == 128 and np.ptp(rows) <= 2 and (0.5**rows).sum() < 1e-4
    edges = np.bincount(columns, columns)[1:] / columns.sum()

    def unknown(erasure):
        share = 1.0
        for _ in range(1000):
            share = (1 - (1 - erasure) * edges @ (1 - share) ** np.arange(128)) ** (rows.mean() - 1)
        return share

    assert unknown(0.5) < 1e-6 and unknown(0.54) > 0.1  # capacity 0.46 is below the rate


@settings(max_examples=25, deadline=None)
@given(st.integers(0, 5), st.integers(1, 2**32 - 1), st.integers(1, 12))
def test_the_message_split_code_is_algorithm_1_on_the_message_rows(levels, mask, cap):
    used = mask >> np.arange(2**levels) & 1 | (np.arange(2**levels) == mask % 2**levels)
    code = MessageSplitCode(2**levels, np.flatnonzero(used == 0), cap)
    wanted = split_columns(polar_matrix(levels).toarray() * used[:, None], cap, "drs")
    found = sorted("".join(map(str, column)) for column in generator(code).T)
    assert found == sorted(words(wanted[code.information]))
    assert np.array_equal(code.decode(1.0 - 2 * generator(code)), np.eye(code.k))
    plain = ErasurePatterns(polar_matrix(min(levels, 3))).bit_erasures(Fraction(1, 2))
    assert levels > 3 or 2 * code.union_bound(0.5) <= np.dot(plain, used) + 1e-12


@pytest.mark.parametrize(("frozen", "cap"), [([0, 1, 2, 4], 2), ([0, 1, 2, 3], 3), ([0, 3, 7], 2)])
def test_over_all_messages_and_patterns_it_fails_between_two_exact_bounds(frozen, cap):
    """The lower one is for a decoder that also knows the later frozen bits."""
    code = MessageSplitCode(8, frozen, cap)
    messages = np.repeat(every_word(code.k), 2**code.length, axis=0)
    seen = np.tile(every_word(code.length), (2**code.k, 1))
    wrong = code.decode((1.0 - 2 * code.encode(messages)) * seen) != messages
    exact = ErasurePatterns(generator(code))
    least = exact.failure_with_guessing(range(code.k), Fraction(1, 2))
    spread = 4 / math.sqrt(4 * len(wrong))  # the decoder tosses coins
    assert least - spread <= wrong.any(axis=1).mean() <= code.union_bound(0.5) + spread


def test_with_no_frozen_bits_it_is_drs():
    exact = ErasurePatterns(DRSCode(8, [], 2).generator()).bit_erasures(Fraction(1, 4))
    assert 2 * MessageSplitCode(8, [], 2).union_bound(0.25) == pytest.approx(float(sum(exact)))


def test_its_error_rate_is_just_below_its_bound():
    point = ErasureTransmission("message-drs", 256, 72, 16, BEC(0.62), copies=2)
    failed = point.run_batch(np.random.default_rng(0)).errors > 0
    bound = 2 * MessageSplitCode.for_channel(256, 72, BEC(0.62), 16).union_bound(0.62)
    spread = 4 * math.sqrt(bound / len(failed))
    assert spread < bound / 2 and 0.8 * bound - spread < failed.mean() < bound + spread


@pytest.mark.parametrize("cap", [2, 5])
def test_bisection_finds_the_rate_of_trying_every_length_and_dimension(cap):
    sizes = [(n, k) for n in (1, 2, 4, 8, 16, 32) for k in range(1, n + 1)]
    codes = [MessageSplitCode.for_channel(*size, BEC(0.3), cap) for size in sizes]
    rates = [c.rate for c in codes if c.length <= 40 and 40 * c.union_bound(0.3) <= 0.2 * c.length]
    task = search.Task(40, BEC(0.3), 0.2, slack=math.inf)
    assert task.rate(search.best_message_split(cap, task)) == max(rates)


@settings(max_examples=40, deadline=None)
@given(st.integers(0, 8), st.floats(0, 1), st.floats(0, 1), st.integers(0, 99))
def test_a_balanced_generator_has_the_weights_that_it_states(levels, rate, erasure, seed):
    n, k = 2**levels, max(1, round(rate * 2**levels))
    code = BalancedCode.for_channel(n, k, BEC(erasure), seed)
    matrix, messages = generator(code), np.random.default_rng(seed).integers(0, 2, (70, k))
    assert np.array_equal(matrix.sum(axis=0), code.column_weights)
    assert np.array_equal(code.encode(messages), messages @ matrix % 2)
    assert np.array_equal(code.decode(1.0 - 2 * code.encode(messages)), messages)


def test_a_balanced_code_of_rate_one_sends_the_message_bits_themselves():
    """Its change of basis has 3^15 additions. Comparing all pairs of moves would take 8 GiB."""
    code = BalancedCode(2**15, frozen=[], rng=1)
    message = np.random.default_rng(0).integers(0, 2, code.k)
    assert np.array_equal(code.encode(message), message)
    assert set(code.column_weights) == {1}


def test_a_code_for_erasures_says_how_to_give_its_points():
    with pytest.raises(ValueError, match="BEC for lt, got AWGN; .* --erasure"):
        all_codes()["lt"]().at(ebn0=2)


def test_a_balanced_code_has_the_polar_codes_words_and_decodes_to_the_same_one():
    polar = PolarCode.for_channel(32, 12, BEC(0.5))
    code, messages = BalancedCode(32, polar.frozen, rng=3), every_word(12)
    assert {*map(bytes, code.encode(messages))} == {*map(bytes, polar.encode(messages))}
    assert 2 * code.column_weights.max() <= generator(polar).sum(axis=0).max()
    llr = BEC(0.6).transmit(code.encode(messages), 1)
    assert np.array_equal(code.encode(code.decode(llr)), polar.encode(polar.decode(llr, "min-sum")))
    with pytest.raises(ValueError, match="^frozen must leave free"):
        BalancedCode(4, frozen=[0, 3], rng=1)


@pytest.mark.parametrize(
    ("code", "changes", "channel", "name"),
    [
        ("lt", {}, AWGN(1), "channel"),
        ("lt", {"k": 4000}, BEC(0.5), "k"),
        ("lt", {"max_weight": 0}, BEC(0.5), "max_weight"),
        ("lt", {"n": 2**22}, BEC(0.5), "n"),
        ("lt", {"code_seed": -1}, BEC(0.5), "code_seed"),
        ("balanced", {"max_weight": 8}, BEC(0.5), "max_weight"),
        ("balanced", {"n": 2**18}, BEC(0.5), "n"),
        ("balanced", {"n": 2**17, "k": 2**17}, BEC(0.001), "n and k"),
        ("message-drs", {"n": 100}, BEC(0.5), "n"),
        ("message-drs", {"copies": 10**6}, BEC(0.5), "copies"),
        ("message-drs", {"n": 2**15, "max_weight": 1}, BEC(0.5), "the length under max_weight"),
    ],
)
def test_impossible_codes_are_refused_at_once(code, changes, channel, name):
    with pytest.raises(ValueError, match=f"^{name} must"):
        all_codes()[code].read(changes).experiment(lambda _: channel)

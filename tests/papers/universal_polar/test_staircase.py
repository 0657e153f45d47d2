from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from universal_polar.examples import THREE, B, made_up_sets

from nearcap.channels import BSC
from nearcap.montecarlo.experiment import random_bits
from nearcap.polar.transform import polar_transform
from nearcap_papers.universal_polar import (
    StaircaseCode,
    design,
    enumeration,
    hybrid,
    lay_staircase,
    polarize,
)
from nearcap_papers.universal_polar.experiments import StaircaseErrors
from nearcap_papers.universal_polar.layout import Stairs, TooFewGoodIndices
from nearcap_papers.universal_polar.reed_solomon import ReedSolomon


def polar_bits(code, messages, rng):
    """The bits u of plain blocks: (frames, layers, blocks, index)."""
    stairs = code.layout.stairs
    shape = (len(messages), code.layout.q, stairs.blocks, stairs.height)
    return polar_transform(code.encode(messages, rng).reshape(shape))


@given(st.integers(1, 9), st.integers(1, 4))
def test_stairs_agree_with_placing_every_block(height, k):
    stairs = Stairs(height, k)
    cells = [(b + s, s) for b in range(k * height) for s in range(height)]
    columns = [sorted(s for t, s in cells if t == column) for column in range(max(cells)[0] + 1)]
    assert columns == [list(stairs.steps(column)) for column in range(stairs.columns)]
    assert [t for t, steps in enumerate(columns) if len(steps) == height] == [*stairs.full_columns]


def test_reference_layout():
    layout = design(polarize(B, 256), partial(lay_staircase, k=8), frame_error=0.01)
    assert (layout.q, len(layout.coded), len(layout.carriers)) == (8, 240, 8)
    assert layout.length == 8 * 8 * 256**2
    assert layout.rate == layout.symbols * (7 * 256 + 1) / (8 * 256**2)
    assert layout.symbols == pytest.approx(21, abs=1)


def test_columns_are_as_section_v_describes():
    code = StaircaseCode(lay_staircase(made_up_sets("F01UBBBL"), k=3), seed=1)
    layout, rng = code.layout, np.random.default_rng(1)
    messages = random_bits(5, code.k, rng)
    u = polar_bits(code, messages, rng)
    for block in range(7):
        assert (u[:, :, block, : 7 - block] == code.shared[: 7 - block]).all()
    by_column = messages.reshape(5, -1, layout.symbols, layout.q)
    outer, places = ReedSolomon(5, 3, range(3)), 1 << np.arange(3)
    for column, message in zip(layout.stairs.full_columns, by_column.swapaxes(0, 1), strict=True):
        bits = u[:, :, column - np.arange(8), np.arange(8)]
        assert np.array_equal(places @ bits[..., layout.coded], outer.restore(message @ places))
        parity = message.sum(axis=(1, 2)) % 2
        assert (bits[..., layout.carriers[0]] ^ bits[..., 3] == parity[:, None]).all()


def test_every_block_has_the_law_of_theorem_3():
    sets, rng = made_up_sets("F0BUB1UL"), np.random.default_rng(2)
    code, law = StaircaseCode(lay_staircase(sets, k=2), seed=rng), enumeration.encoder_law(sets)
    u = polar_bits(code, random_bits(4000, code.k, rng), rng)
    fits = [
        enumeration.fit(layer[:, b], enumeration.given_prefix(law, code.shared[: max(0, 7 - b)]))
        for layer in u.swapaxes(0, 1)
        for b in range(16)
    ]
    assert min(fits) > 1e-3 / len(fits)
    shared = np.array([StaircaseCode(code.layout, seed=rng).shared for _ in range(1000)])
    assert enumeration.fit(shared, law) > 1e-3


@given(st.text("FLU01B01", min_size=8, max_size=8), st.integers(1, 3), st.sampled_from([None, 16]))
def test_any_layout_decodes_without_noise(roles, k, q):
    sets = made_up_sets(roles)
    assume(sets.good.sum(axis=1).min() > sets.unpolarized.sum())
    code, rng = StaircaseCode(lay_staircase(sets, k, q), seed=1), np.random.default_rng(3)
    messages = random_bits(3, code.k, rng)
    llr = BSC(0).transmit(code.encode(messages, rng), rng)
    assert np.array_equal(code.decode(llr, 0), messages)
    assert np.array_equal(code.decode(llr[2], 1), messages[2])


@pytest.mark.parametrize(("channels", "n"), [(B, 256), (THREE, 128)])
def test_messages_survive_every_channel(channels, n):
    layout = design(polarize(channels, n), partial(lay_staircase, k=2), frame_error=0.003)
    code, rng = StaircaseCode(layout, seed=1), np.random.default_rng(4)
    messages = random_bits(2, code.k, rng)
    sent = code.encode(messages, rng)
    assert sent.mean() == pytest.approx(layout.block.sets.p_one, abs=0.02)
    for number, channel in enumerate(channels):
        assert np.array_equal(code.decode(channel.transmit(sent, rng), number), messages)


def test_remark_3_pairs_blocks_and_the_code_survives_noise():
    sets = polarize(THREE[:2], 128).index_sets(1e-7, measure="error")
    good, common = sets.good.copy(), np.flatnonzero(sets.common)
    good[0, common[::2]] = good[1, common[1::2]] = False  # each index keeps one channel
    sets = replace(sets, good=good)
    assert sets.common.sum() < sets.unpolarized.sum()
    code, rng = StaircaseCode(lay_staircase(sets, k=2), seed=1), np.random.default_rng(5)
    assert len(code.layout.block.step) > 1 and code.layout.union_bound.max() < 0.01
    message = rng.integers(0, 2, code.k)
    sent = code.encode(message, rng)
    for number, channel in enumerate(THREE[:2]):
        assert np.array_equal(code.decode(channel.transmit(sent, rng), number), message)


def test_remark_3_refuses_with_both_sizes_when_pairing_would_grow_too_long(monkeypatch):
    sets = made_up_sets("FF0011UL")
    assert lay_staircase(sets, k=1).block.length == 16
    monkeypatch.setattr(hybrid, "MAX_LENGTH", 8)
    with pytest.raises(TooFewGoodIndices, match="0 good for all channels and 1 unpolarized"):
        lay_staircase(sets, k=1)


def test_errors_stay_near_the_union_bound():
    layout = design(polarize(THREE, 64), partial(lay_staircase, k=2), frame_error=0.3)
    experiment, rng = StaircaseErrors(layout, THREE), np.random.default_rng(6)
    rates = (np.hstack([experiment.run_batch(rng).errors for _ in range(8)]) > 0).mean(axis=1)
    bound = layout.union_bound
    assert (rates <= bound + 4 * np.sqrt(bound / 128)).all() and rates.max() > bound.max() / 4


def test_bad_arguments():
    sets = made_up_sets("F01UBBBL")
    code = StaircaseCode(lay_staircase(sets, k=1), seed=1)
    for call, message in [
        (lambda: lay_staircase(made_up_sets("F01BUUUL"), 2), "1 good for all .* 3 unpolarized"),
        (lambda: lay_staircase(sets, k=0), "k must"),
        (lambda: lay_staircase(sets, k=2, q=2), "q must be an integer from 3"),
        (lambda: StaircaseCode(lay_staircase(sets, k=2, q=17), seed=1), "q must"),
        (lambda: StaircaseCode(lay_staircase(polarize(B, 4096).index_sets(), 8), seed=1), "length"),
        (lambda: code.encode(np.zeros(code.k + 1), 1), "message must have shape"),
        (lambda: code.encode(np.zeros(code.k), None), "rng must"),
        (lambda: code.decode(np.zeros(code.n), 2), "channel must"),
        (lambda: code.decode(np.full(code.n, np.nan), 0), "NaN"),
        (lambda: StaircaseErrors(code.layout, THREE), "as many as the 2 states"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()

"""Finite designs, real encoders and decoders, and the ensemble simulation against them."""

import csv
import io
import itertools

import numpy as np
import pytest
import scipy.sparse
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st

from nearcap.decoders.inactivation import Inactivation
from nearcap.decoders.peeling import Peeling
from nearcap_book.cli.simulate import simulate
from nearcap_papers import ara
from nearcap_papers.ara import Code, Design, ErasureSweep, self_matched_design
from nearcap_papers.ara.descriptions import CODES
from nearcap_papers.ara.graph import Graph
from nearcap_papers.ara.reduction import decodes
from nearcap_papers.ara.simulation import erasures_left, left_by_elimination
from plain_decoders import rank

DESIGNS = {
    "ara": self_matched_design(256, 0.5, 6),
    "ara, no outer code": self_matched_design(256, 0.5),
    "ara, long outer code": self_matched_design(512, 0.5, 70),
    "ara, punctured": self_matched_design(200, 0.7, 5, design_rate=0.5),
    "nsira": self_matched_design(256, 0.5, 6, layout="nsira"),
    "aldpc": self_matched_design(256, 0.5, 6, layout="aldpc"),
    "ldpc": ara.ldpc_design(256, 0.5, 6),
    "sira": Design.of(ara.sira(0.5, 20), 256, 6),
    "sira with pilots": Design.of(ara.sira(0.5, 30).clipped(15, 15), 256, 6),
}
each_design = pytest.mark.parametrize("design", DESIGNS.values(), ids=DESIGNS)


def signs(bits):
    return 1.0 - 2.0 * bits


@each_design
def test_codewords_satisfy_the_exported_matrix(design):
    code = Code(design, 0)
    H = code.parity_check
    assert code.k == H.shape[1] - rank(H) >= design.k
    messages = np.random.default_rng(1).integers(0, 2, (5, code.k))
    words = code.encode(messages)
    assert words.shape == (5, design.n)
    np.testing.assert_array_equal(code.encode(messages[0]), words[0])
    np.testing.assert_array_equal(code.decode(signs(words), "full"), messages)
    hidden = H[:, code.n :].toarray()
    for word in words:  # some values of the unsent bits must complete it
        syndrome = H[:, : code.n].astype(int) @ word % 2
        assert rank(np.column_stack([hidden, syndrome])) == rank(np.c_[hidden, 0 * syndrome])


def test_the_ara_encoder_follows_the_equations_bit_by_bit():
    design = DESIGNS["ara"]
    code = Code(design, 2)
    message = np.random.default_rng(3).integers(0, 2, code.k).tolist()
    core = code.graph.matrix().toarray()[: design.checks, : design.free_bits]
    outer = code.graph.outer_matrix().toarray()[:, : code.k]
    u, free, previous = [], [], 0
    for position in range(design.systematic_bits):
        if position not in code.graph.positions:
            u.append(previous)
        elif len(free) < code.k:
            u.append(message[len(free)])
        else:
            u.append((previous + outer[len(free) - code.k] @ free[: code.k]) % 2)
        previous ^= u[-1]
        if position in code.graph.positions:
            free.append(previous)
    assert code.encode(message).tolist() == u + (np.cumsum(core @ free) % 2).tolist()


@pytest.mark.parametrize("layout", ["ara", "nsira", "aldpc", "ldpc", "sira"])
@given(seed=st.integers(0, 2**32))
def test_full_elimination_finds_the_bits_on_which_all_fitting_codewords_agree(layout, seed):
    rng = np.random.default_rng(seed)
    code = Code(Design(layout, (0, 0, 5, 4), (0, 1, 1, 1, 2, 2), pilots=1, outer_bits=1), rng)
    messages = np.array(list(itertools.product([0, 1], repeat=code.k)))
    words = code.encode(messages)
    sent, arrived = rng.integers(len(words)), rng.random(code.n) < 0.65
    fitting = messages[(words[:, arrived] == words[sent, arrived]).all(axis=1)]
    llr = code.recover(2 * signs(words[sent]) * arrived, "full")
    np.testing.assert_array_equal(llr != 0, (fitting == messages[sent]).all(axis=0))
    assert (llr * signs(messages[sent]) >= 0).all()


@each_design
def test_the_simulation_equals_the_real_decoder_frame_by_frame(design):
    rng = np.random.default_rng(4)
    falling = (1 - design.rate) * np.array([1.05, 0.9, 0.8, 0.7, 0.5])
    outcomes = set()
    for _ in range(12):
        code = Code(design, rng)
        message = rng.integers(0, 2, code.k)
        erased = rng.random(code.n) < falling[:, None]
        llr = signs(code.encode(message)) * ~erased
        arrival = np.full(code.graph.bit_count, len(falling), np.int32)
        arrival[code.graph.sent] = erased.sum(axis=0)
        screened = [decodes(code.graph, arrival > stage) for stage in range(len(falling))]
        left = erasures_left(code.graph, arrival, len(falling))
        np.testing.assert_array_equal(screened, left["outer"] == 0)
        nodes = np.zeros((len(falling), code.graph.bit_count))
        nodes[:, code.graph.sent] = llr
        unknown = Peeling(code.graph.matrix()).decode(nodes) == 0
        counted = np.arange(design.free_bits)
        if design.layout.bits == "accumulated":
            counted = design.free_bits + code.graph.positions
        np.testing.assert_array_equal(left["none"], unknown[:, counted].sum(axis=1))
        left |= left_by_elimination(code.graph, arrival, left["none"])
        whole = scipy.sparse.vstack([code.graph.matrix(), code.graph.outer_matrix()])
        solved, inactive = Inactivation(whole).decode_and_count(nodes)
        np.testing.assert_array_equal(left["full"], (solved[:, counted] == 0).sum(axis=1))
        # Where an outer check peels a bit, the two weigh their choices at different moments.
        alike = ((Peeling(whole).decode(nodes) == 0) == unknown).all(axis=1)
        np.testing.assert_array_equal(left.pop("inactivations")[alike], inactive[alike])
        for decoder, counts in left.items():
            recovered = code.recover(llr, decoder)
            assert (recovered * signs(message) >= 0).all()
            assert recovered[counts == 0].all()
            # Otherwise the bits left unknown may be among those that carry no message.
            if decoder != "none" and design.layout.parity:
                np.testing.assert_array_equal(counts == 0, recovered.all(axis=1))
        outcomes |= set(zip(left["none"] > 0, left["outer"] > 0, strict=True))
    assert len(outcomes) == (3 if design.outer_bits else 2)


def test_peeling_the_exported_matrix_decodes_the_codeword():
    code = Code(self_matched_design(2048, 0.5), 5)
    word = signs(code.encode(np.arange(code.k) % 2))
    llr = np.zeros(code.parity_check.shape[1])
    llr[: code.n] = word * (np.arange(code.n) % 10 > 0)
    np.testing.assert_array_equal(Peeling(code.parity_check).decode(llr)[: code.n], word * np.inf)


def test_a_drawn_graph_has_the_designed_degrees_but_for_cancelled_pairs():
    design = self_matched_design(8192, 0.5)
    core = Graph.draw(design, 6).matrix()[: design.checks, : design.free_bits]
    assert core.max() == 1 == core.tocoo().tocsr().max()
    counts = np.bincount(core.sum(axis=0), minlength=len(design.bit_counts))
    # About lambda'(1) rho'(1) / 2 = 11 pairs cancel, and each moves one bit between two counts.
    assert 0 < np.abs(counts - design.bit_counts).sum() < 60


@pytest.mark.parametrize(
    "design, word_rates",
    [
        (self_matched_design(8192, 0.5, 13), [0.3000, 0.6720, 0.0001, 0.1150]),
        (self_matched_design(8192, 0.5, 13, layout="nsira"), [0.5852, 0.8536, 0.0004, 0.4247]),
        (ara.ldpc_design(8192, 0.5, 13), [0.5652, 0.8864, 0.0002, 0.3480]),
    ],
)
def test_word_erasure_rates_agree_with_a_simulation_by_graph_reduction(design, word_rates):
    """The reference is a separate program that follows Section VII-B, with 2500 frames a point."""
    sweep, rng = ErasureSweep(design, (0.4, 0.48), ("none", "outer")), np.random.default_rng(7)
    failed = np.hstack([sweep.run_batch(rng).errors for _ in range(3)]) > 0
    expected = np.array(word_rates)
    deviation = np.sqrt(expected * (1 - expected) * (1 / failed.shape[1] + 1 / 2500))
    assert (np.abs(failed.mean(axis=1) - expected) < 4 * deviation + 1 / failed.shape[1]).all()


def test_a_long_code_stalls_where_density_evolution_does():
    finite, p = ara.SelfMatched(0.5).clipped(12, 12), 0.54
    design = Design.of(finite, 200_000)
    x1 = ara.density_evolution(finite, p, 500)[-1]
    x4 = 1 - finite.checks.reduced(1 - p).edge(1 - x1)
    x5 = finite.bits.reduced(p).node(x4)
    # A systematic bit beside a free core bit stays erased unless both its neighbours are known.
    expected = p * (1 - (1 - x5) * (1 - x5 / (1 - finite.pilot_share)))
    batch = ErasureSweep(design, (p,)).run_batch(np.random.default_rng(8))
    assert batch.errors.mean() / batch.bits == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("per_graph", [1, 4])
def test_screening_by_graph_reduction_changes_no_count(per_graph):
    outer, both = (
        ErasureSweep(DESIGNS["ara"], (0.3, 0.4), decoders, per_graph).run_batch(
            np.random.default_rng(11)
        )
        for decoders in [("outer",), ("outer", "none")]
    )
    assert 0 < (outer.errors[1] > 0).mean() < 0.5 and outer.frames_per_unit == per_graph
    np.testing.assert_array_equal(outer.errors, both.errors[:2])


def test_inactivations_follow_the_decoders_and_leave_the_frames_as_they_are():
    plain, full = (
        ErasureSweep(DESIGNS["ara"], (0.45, 0.2), decoders)
        for decoders in [("none", "outer"), ("none", "outer", "full")]
    )
    before, after = (each.run_batch(np.random.default_rng(12)).errors for each in (plain, full))
    assert (plain.counters, full.counters) == (0, 2)
    np.testing.assert_array_equal(after[:4], before)
    none, outer, solved, inactive = after.reshape(4, 2, -1)
    assert (solved <= outer).all() and solved.sum() < outer.sum()
    assert (inactive[solved > 0] > 0).all() and not inactive[none == 0].any()


def test_outputs_follow_the_order_of_the_erasure_rates():
    design = DESIGNS["nsira"]
    errors = ErasureSweep(design, (1, 0, 1)).run_batch(np.random.default_rng(9)).errors
    assert (errors[[0, 2]] == design.free_bits).all()
    assert errors[1].mean() < 1


@pytest.mark.parametrize(
    "n, degree, pilots, rate", [(8192, 30, 17, 0.49792), (65536, 40, 48, 0.49927)]
)
def test_default_ara_designs(n, degree, pilots, rate):
    design = self_matched_design(n, 0.5)
    assert (design.max_degree, design.pilots, round(design.rate, 5)) == (degree, pilots, rate)


@given(st.integers(300, 20000), st.floats(0.4, 0.6), st.sampled_from(["ara", "nsira", "aldpc"]))
def test_designs_meet_their_length_and_exact_rate(n, rate, layout):
    design = self_matched_design(n, rate, 3, layout=layout, design_rate=0.4, exact_rate=True)
    assert (design.n, design.k) == (n, round(n * rate) - 3)
    assert len(Graph.draw(design, 0).sent) == n


@pytest.mark.parametrize(
    "ensemble",
    [
        ara.tornado(0.5, 30),
        ara.bit_regular(0.3).clipped(3, 40, pilots=0.03),
        ara.bit_regular(0.07, "nsira").truncated(30),
        ara.check_regular(0.7).clipped(30, 3),
        ara.check_regular(0.5, "nsira").truncated(30),
        ara.check_regular(0.93, "aldpc").truncated(30),
        ara.bit_regular(0.75, "aldpc").clipped(3, 40, pilots=0.01),
    ],
)
def test_codes_from_the_other_ensembles_recover_messages(ensemble):
    rng = np.random.default_rng(10)
    code = Code(Design.of(ensemble, 2000, outer_bits=10), rng)
    assert code.rate == pytest.approx(ensemble.rate - 0.005, abs=0.003)
    message = rng.integers(0, 2, code.k)
    llr = signs(code.encode(message)) * (rng.random(2000) > 0.6 * ensemble.p)
    np.testing.assert_array_equal(code.decode(llr), message)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: self_matched_design(8192, 0.95), r"rate must be from 0.1\d+ to 0.8\d+ .* 0.95"),
        (lambda: self_matched_design(10**9, 0.5), "n must be an integer from 64 to"),
        (lambda: self_matched_design(256, 0.5, 200), "outer_bits must be below the dimension"),
        (lambda: self_matched_design(256, 0.5, design_rate=0.6), "design_rate must be"),
        (lambda: Design.of(ara.SelfMatched(0.5), 256), "ensemble must have bounded degrees"),
        (lambda: Design("ara", (0, 0, 9), (0, 1)), "18 edges and 1 sockets"),
        (lambda: Design("ara", (0, 2), (0, 2), punctured=(3, 0)), "punctured must be"),
        (lambda: ErasureSweep(DESIGNS["ara"], (1.5,)), "erasures must be"),
        (lambda: Code(DESIGNS["ara"], 0).encode([1, 0]), "message must have shape"),
        (lambda: Code(DESIGNS["ara"], 0).decode(np.ones(256), "all"), "elimination must be"),
    ],
)
def test_bad_arguments_are_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("name", ["ara", "nsira", "aldpc", "cr-ldpc"])
def test_the_command_line(name, tmp_path, monkeypatch):
    monkeypatch.setenv("NEARCAP_CACHE", str(tmp_path))
    words = f"{name} -p n 1024 -p rate 1/2 -p outer_bits 10 --max-frames 50 --workers 1".split()
    result = CliRunner().invoke(simulate, [*words, "--erasure", "0.2,0.7"], catch_exceptions=False)
    good, bad = (float(row["fer"]) for row in csv.DictReader(io.StringIO(result.stdout)))
    assert good < 0.1 < bad == 1
    full = [*words, "-p", "elimination", "full"]
    result = CliRunner().invoke(simulate, [*full, "--erasure", "0.45"], catch_exceptions=False)
    [row] = csv.DictReader(io.StringIO(result.stdout))
    assert list(row)[-1] == "inactivations" and 0 < float(row["inactivations"]) < 50
    assert "unless the channel erases" in str(CliRunner().invoke(simulate, [*full, "--ebn0=1"]))
    words += ["-p", "expurgate", "3", "-p", "iterations", "30"]
    for channel in ["--ebn0=8", "--crossover=0.001", "--erasure=0.1"]:
        result = CliRunner().invoke(simulate, [*words, channel], catch_exceptions=False)
        assert float(next(csv.DictReader(io.StringIO(result.stdout)))["fer"]) < 0.1


@pytest.mark.parametrize(
    "name, options", [*((name, {}) for name in CODES), ("ara", {"design_rate": 0.4})]
)
def test_an_export_counts_the_columns_that_are_not_sent(name, options):
    code = CODES[name](n=512, outer_bits=5, **options)
    assert code.parity_check(np.random.default_rng(0)).shape[1] - code.unsent_columns() == 512

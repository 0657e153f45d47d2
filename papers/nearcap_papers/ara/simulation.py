"""The ensemble simulation of Section VII: fresh graphs, each at all erasure rates."""

from dataclasses import dataclass

import numpy as np

from nearcap import _checks
from nearcap._arrays import Bools, Floats, Ints, Ints32, UInts32, UInts64
from nearcap._jit import kernel
from nearcap.decoders.inactivation import inactivate
from nearcap.decoders.peeling import peel_in_stages
from nearcap.montecarlo.experiment import Batch, Experiment
from nearcap_papers.ara.beyond.expurgation import MAX_WEIGHT
from nearcap_papers.ara.design import Design
from nearcap_papers.ara.graph import Graph
from nearcap_papers.ara.reduction import decodes, outer_solves

MAX_POINTS = 1000
MAX_FRAMES = 1024  # of a batch
_DECODERS = ("none", "outer", "full")
_BITS_PER_BATCH = 2**21
_BINS = 4096  # of the table that gives a uniform number's stage


@dataclass(frozen=True)
class ErasureSweep(Experiment):
    """Erasure rates after decoding, averaged over all codes of a design.

    Each frame gives every bit a uniform number, and a channel of erasure probability p erases the
    bits whose number is below p. Revealing bits from the top down, one run of the peeling decoder
    thus passes through all the `erasures`. The points of a curve share their frames. As erasure
    decoding does not depend on the codeword, none is formed.

    There is an output for each decoder and, within it, each erasure probability. With "full",
    counters named like "inactivations at 0.48" follow. The bits counted are the systematic ones for
    ARA and ALDPC, and the core bits otherwise, pilots aside: for LDPC these are all n bits.

    Parameters
    ----------
    design : Design
        The numbers of nodes of each degree.
    erasures : tuple of float
        The channel's erasure probabilities, up to 1000 of them.
    decoders : tuple of str
        Any of "none", "outer" and "full", as in `Code.recover`.
    frames_per_graph : int
        The frames that each drawn graph serves; intervals are taken over graphs. The outer code is
        new in every frame, or one unlucky draw would fail again and again.
    expurgate : int
        The weight up to which cycles are expurgated, as in `Code`; 0 for none.

    Examples
    --------
    >>> from nearcap_papers.ara import self_matched_design
    >>> sweep = ErasureSweep(self_matched_design(n=8192, rate=0.5, outer_bits=13), (0.3, 0.6))
    >>> (sweep.run_batch(np.random.default_rng(0)).errors > 0).mean(axis=1).tolist()
    [0.0, 1.0]
    """

    design: Design
    erasures: tuple[float, ...]
    decoders: tuple[str, ...] = ("outer",)
    frames_per_graph: int = 1
    expurgate: int = 0

    def __post_init__(self) -> None:
        _checks.instance("design", self.design, Design)
        erasures = tuple(_checks.probability("erasures", p) for p in self.erasures)
        decoders = tuple(_checks.choice("decoders", d, _DECODERS) for d in self.decoders)
        _checks.integer("the number of erasures", len(erasures), 1, MAX_POINTS)
        _checks.integer("the number of decoders", len(decoders), 1, len(_DECODERS))
        _checks.integer_fields(self, frames_per_graph=(1, MAX_FRAMES), expurgate=(0, MAX_WEIGHT))
        object.__setattr__(self, "erasures", erasures)
        object.__setattr__(self, "decoders", decoders)

    @property
    def counter_names(self) -> tuple[str, ...]:
        erasures = self.erasures if "full" in self.decoders else ()
        return tuple(f"inactivations at {erasure:g}" for erasure in erasures)

    def run_batch(self, rng: np.random.Generator) -> Batch:
        falling, stage_of_point = np.unique(np.negative(self.erasures), return_inverse=True)
        per_graph = self.frames_per_graph
        frames = per_graph * max(1, min(_BITS_PER_BATCH // self.design.n, MAX_FRAMES) // per_graph)
        edges = np.append(-falling, -1.0)
        tops = np.arange(1, _BINS + 1) / _BINS
        coarse = np.searchsorted(falling, -tops, "right").astype(np.int32)
        outputs = self.decoders + ("inactivations",) * bool(self.counters)
        errors = np.zeros((frames, len(outputs), len(falling)), np.int64)
        # While frames tend to survive the highest rate, finding that out first is faster.
        may_screen, failures = self.decoders == ("outer",) and self.design.outer_bits, 0
        for frame in range(frames):
            if frame % per_graph == 0:
                graph = Graph.draw(self.design, rng, self.expurgate)
            else:
                graph = graph.with_new_outer_code(rng)
            uniform = rng.random(len(graph.sent))
            arrival = _arrivals(graph.bit_count, graph.sent, uniform, edges, coarse)
            if may_screen and 2 * failures <= frame and decodes(graph, arrival > 0):
                continue
            left = erasures_left(graph, arrival, len(falling))
            if self.counters:
                left |= left_by_elimination(graph, arrival, left["none"])
            errors[frame] = [left[output] for output in outputs]
            failures += left["outer"][0] > 0
        by_output = errors[:, :, stage_of_point].reshape(frames, -1).T
        bits = np.full(len(by_output), self.design.free_bits)
        bits[len(bits) - self.counters :] = graph.bit_count
        return Batch(by_output, bits, frames_per_unit=per_graph)


def erasures_left(graph: Graph, arrival: Ints32, stages: int) -> dict[str, Ints]:
    """For each decoder, the counted bits still erased after each stage; overwrites `arrival`.

    Bit i of the graph arrives at stage `arrival[i]`, from 0 up to `stages` for never.
    """
    design = graph.design
    zero_word = np.zeros(graph.bit_count, np.uint8)
    peel_in_stages(graph.starts, graph.checks, graph.check_count, stages, arrival, zero_word)
    peeled, breakthrough = _count_unknown(arrival, graph.positions, graph.upper_checks, stages)
    solved = peeled.copy()
    if design.outer_bits:
        solved[_first_solved_stage(graph, arrival, peeled, breakthrough) :] = 0
    return {"none": peeled, "outer": solved}


def left_by_elimination(graph: Graph, known_at: Ints32, peeled: Ints) -> dict[str, Ints]:
    """The counted bits that "full" leaves after each stage, and its "inactivations".

    `known_at` and `peeled` are what `erasures_left` made of `arrival`, and returned for "none".
    """
    free, check_count = graph.design.free_bits, graph.check_count + graph.design.outer_bits
    counted = free + graph.positions if graph.upper_checks else slice(free)
    left, inactive = np.zeros_like(peeled), np.zeros_like(peeled)
    for stage in np.flatnonzero(peeled):
        erased = known_at > stage
        edges = _with_outer_code(graph.starts, graph.checks, graph.check_count, graph.outer, erased)
        inactive[stage] = inactivate(*edges, check_count, erased, np.zeros_like(erased))  # type: ignore[call-arg]
        left[stage] = np.count_nonzero(erased[counted])
    return {"full": left, "inactivations": inactive}


@kernel
def _with_outer_code(
    starts: UInts32, checks: UInts32, check_count: int, outer: UInts64, erased: Bools
) -> tuple[UInts32, UInts32]:
    """`starts` and `checks` of the erased bits alone, with the outer checks numbered last."""
    free, words = outer.shape
    new_starts = np.zeros(starts.size, np.uint32)
    joined, edges = np.empty(checks.size + 64 * words * erased[:free].sum() + 1, np.uint32), 0
    for bit in range(erased.size):
        if erased[bit]:
            for edge in range(starts[bit], starts[bit + 1]):
                joined[edges], edges = checks[edge], edges + 1
            for word in range(words * (bit < free)):
                rest, check = outer[bit, word], check_count + 64 * word
                while rest:
                    joined[edges], edges = check, edges + np.int64(rest & np.uint64(1))  # type: ignore[assignment]
                    rest, check = rest >> np.uint64(1), check + 1
        new_starts[bit + 1] = edges
    return new_starts, joined[:edges]


def _first_solved_stage(graph: Graph, known_at: Ints32, peeled: Ints, guess: int) -> int:
    """More erasures never help the outer decoder, so it succeeds from this stage on."""

    def solves(stage: int) -> bool:
        return stage == len(peeled) or not peeled[stage] or outer_solves(graph, known_at > stage)

    # It is nearly always the stage at which peeling breaks through, so search from there.
    stage = guess
    while not solves(stage):
        stage += 1
    while 0 < stage <= guess and solves(stage - 1):
        stage -= 1
    return stage


@kernel
def _arrivals(
    bit_count: int, sent: UInts32, uniform: Floats, falling: Floats, coarse: Ints32
) -> Ints32:
    """For each bit, the first of the falling erasure rates at which the channel delivers it.

    `falling` ends with -1, for never. `coarse` has the earliest such stage in each bin of [0, 1).
    """
    arrival = np.empty(bit_count, np.int32)
    for bit in range(bit_count):
        arrival[bit] = falling.size - 1
    for i in range(sent.size):
        stage = coarse[np.uint32(uniform[i] * _BINS)]
        while uniform[i] < falling[np.uint32(stage)]:
            stage += 1
        arrival[sent[i]] = stage
    return arrival


@kernel
def _count_unknown(
    known_at: Ints32, positions: UInts32, upper_checks: int, stages: int
) -> tuple[Ints, int]:
    """The counted bits that are unknown after each stage, and the stage that finds the most."""
    free, found = positions.size, np.zeros(stages + 1, np.int64)
    for bit in range(free):
        found[np.uint32(known_at[np.uint32(free + positions[bit] if upper_checks else bit)])] += 1
    # Stage 0 also finds the systematic bits that the channel delivers, so it counts only if the
    # later ones, and those never found, are few.
    left, best = np.empty(stages, np.int64), 0
    most, unknown = free // 16, free
    for stage in range(stages + 1):
        if stage and found[stage] > most:
            best, most = stage, found[stage]
        if stage < stages:
            left[stage] = unknown = unknown - found[stage]
    return left, best

"""The simulated points of the chapter. All send random messages through the real encoders."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from nearcap import _checks
from nearcap.channels import AWGN, Channel
from nearcap.decoders.successive_list import checked_list_size
from nearcap.errors import InputError
from nearcap.montecarlo.experiment import (
    Batch,
    Experiment,
    count_ones,
    count_wrong,
    optional,
    random_bits,
)
from nearcap_papers.dumer.code import ITERATIONS, MAX_ITERATIONS, MAX_M, PairCode, Rule, check_rule
from nearcap_papers.dumer.design import checked_sizes
from nearcap_papers.dumer.evolution import MAX_DB
from nearcap_papers.dumer.importance import shift_towards_neighbours
from nearcap_papers.dumer.multilevel import MultilevelCode

_BATCH_BITS = 2**21


@dataclass(frozen=True)
class PairCodePoint(Experiment):
    """The experiment that sends random messages of C_m over one channel.

    Parameters
    ----------
    m : int
        Information bits, up to 8192.
    channel : Channel
        The channel of the code bits.
    frozen : float
        The decoder knows the first round(frozen * m) bits. Errors count among the others.
    rule, iterations, channel_term
        As for `PairCode.beliefs`.
    importance : bool
        Whether to draw Gaussian noise near the lightest codewords, and weight the frames.
    flips : bool
        With it there are three outputs: the errors; one error if most bits are wrong; and the
        errors left after the sign test, in which the channel LLRs of the information bits choose
        between the decision and its complement.
    """

    m: int
    channel: Channel
    frozen: float = 0.0
    rule: Rule = "extrinsic"
    iterations: int = ITERATIONS
    channel_term: bool = False
    importance: bool = False
    flips: bool = False

    def __post_init__(self) -> None:
        _checks.integer_fields(self, m=(2, MAX_M), iterations=(1, MAX_ITERATIONS))
        object.__setattr__(self, "frozen", _checks.real("frozen", self.frozen, 0, 1, "[)"))
        check_rule(self.rule, self.m)
        for name in ("channel_term", "importance", "flips"):
            object.__setattr__(self, name, _checks.flag(name, getattr(self, name)))
        if round(self.frozen * self.m) == self.m:
            raise InputError(f"frozen must leave one of {self.m} bits unknown, got {self.frozen}")
        if (self.importance or self.flips) and not isinstance(self.channel, AWGN):
            raise InputError(f"channel must be AWGN for importance or flips, got {self.channel}")

    def run_batch(self, rng: np.random.Generator) -> Batch:
        code, known = PairCode(self.m), round(self.frozen * self.m)
        work = max(code.n, 2**code.m // 32) if self.rule == "ml" else code.n
        messages = random_bits(min(2048, max(1, _BATCH_BITS // work)), code.m, rng)
        words = code.encode(messages)
        llr = self.channel.transmit(words, rng)
        weights = None
        if self.importance and isinstance(self.channel, AWGN):
            weights = shift_towards_neighbours(llr, words, code.m, self.channel.sigma, rng)
        beliefs = code.beliefs(
            llr,
            messages[:, :known],
            rule=self.rule,
            iterations=self.iterations,
            channel_term=self.channel_term,
        )
        errors, counted = count_wrong(beliefs, messages, self.channel), code.m - known
        if not self.flips:
            return Batch(errors, counted, weights)
        support = np.sum(llr[:, known : code.m] * np.tanh(beliefs[:, known:] / 2), axis=1)
        repaired = np.where(support < 0, counted - errors, errors)
        return Batch([errors, 2 * errors > counted, repaired], [counted, 1, counted], weights)


@dataclass(frozen=True)
class MultilevelPoint(Experiment):
    """The experiment that sends random messages of a multilevel code over one channel.

    Parameters
    ----------
    m, levels, anchor, k
        As for `MultilevelCode.design`.
    design_ebn0_db : float
        The Eb/N0 that the code is designed for, in dB.
    channel : Channel
        The channel of the code bits.
    list_size : int
        As for `MultilevelCode.decode`.
    """

    m: int
    levels: int
    design_ebn0_db: float
    channel: Channel
    anchor: bool = True
    list_size: int = 1
    k: int | None = optional(None)

    def __post_init__(self) -> None:
        m, levels = checked_sizes(self.m, self.levels)
        design = _checks.real("design_ebn0_db", self.design_ebn0_db, -MAX_DB, MAX_DB)
        vars(self).update(
            m=m,
            levels=levels,
            design_ebn0_db=design,
            anchor=_checks.flag("anchor", self.anchor),
            list_size=checked_list_size(self.list_size, m),
        )
        if self.k is not None:
            _checks.integer_fields(self, k=(1, m - 1))

    @classmethod
    def matched(
        cls, m: int, levels: int, ebn0_db: float, anchor: bool = True, list_size: int = 1
    ) -> "MultilevelPoint":
        """The point whose code is designed for the Eb/N0 of its AWGN channel.

        Parameters
        ----------
        m, levels, anchor
            As for `MultilevelCode.design`.
        ebn0_db : float
            Eb/N0 in dB per message bit, for both the design and the channel.
        list_size : int
            As for `MultilevelCode.decode`.

        Returns
        -------
        MultilevelPoint
            The experiment.
        """
        rate = _designed(m, levels, ebn0_db, anchor, None).rate
        return cls(m, levels, ebn0_db, AWGN.from_ebn0(ebn0_db, rate), anchor, list_size)

    @property
    def code(self) -> MultilevelCode:
        """The code that is simulated."""
        return _designed(self.m, self.levels, self.design_ebn0_db, self.anchor, self.k)

    def run_batch(self, rng: np.random.Generator) -> Batch:
        code = self.code
        messages = random_bits(min(64, max(1, 2 * _BATCH_BITS // code.n)), code.k, rng)
        decoded = code.decode(self.channel.transmit(code.encode(messages), rng), self.list_size)
        return Batch(count_ones(decoded != messages), code.k)


_designed = lru_cache(maxsize=256)(MultilevelCode.design)

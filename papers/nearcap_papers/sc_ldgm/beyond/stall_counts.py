"""Runs of fixed size that count a chain's stalls, to which the stall laws are fitted."""

import math
from collections.abc import Mapping
from typing import Any

from nearcap.channels import shannon_limit_db
from nearcap_papers.sc_ldgm import Ensemble
from nearcap_papers.sc_ldgm.beyond.stall_law import Run
from nearcap_papers.sc_ldgm.descriptions import Coupled
from nearcap_papers.sc_ldgm.sampling import fixed_sample

# Steps in dB from where a chain stalls about once, each with the codes to draw.
_STEPS = {-0.01: 3, 0.07: 4, 0.14: 14}
_STEPS_OF_LONG_BLOCKS = {-0.02: 1, 0.04: 2, 0.1: 2}
_STEP_TO_TARGET = 0.25


def waterfall_width(chain: Ensemble) -> float:
    """The width of a chain's waterfall, over that at the paper's k = 1024 and m = 6."""
    return math.sqrt(1024 * 7 / (chain.k * (chain.memory + 1)))


def has_long_blocks(chain: Ensemble) -> bool:
    """Whether a chain is so expensive that it gets smaller samples."""
    return waterfall_width(chain) < 0.7


def _gap(chain: Ensemble, step: float) -> float:
    """A step from the gap at which, by a rule of thumb from trials, a chain stalls once."""
    width, uncoupled = waterfall_width(chain), chain.k / chain.n
    termination = shannon_limit_db(uncoupled) - shannon_limit_db(chain.rate)
    termination += 10 * math.log10(uncoupled / chain.rate)
    start = termination + 0.295 * width + (0.165 if chain.row_weight else 0.215) - uncoupled / 4
    return round(start + step * min(width, 1.5), 2)


def run_at(code: Coupled, gap: float, codes: float, **decoder: Any) -> Run:
    """So many `codes` at a `gap` in dB, with the fields of `decoder` changed."""
    db = round(shannon_limit_db(code.ensemble.rate) + gap, 4)
    experiment = code.changed_to(**decoder).at(ebn0=db)
    return gap, experiment, fixed_sample(experiment, codes)


def counting_runs(code: Coupled, depth: float, both_ways: bool = False) -> list[Run]:
    """Three runs down a chain's waterfall. To save time, a pass ends where it stalls."""
    chain = code.ensemble
    steps: Mapping[float, int] = _STEPS_OF_LONG_BLOCKS if has_long_blocks(chain) else _STEPS
    draws = {_gap(chain, step): codes for step, codes in steps.items()}
    decoder = {"both_ways": True} if both_ways else {"abandon": True}
    return [run_at(code, gap, codes * depth, **decoder) for gap, codes in draws.items()]


def target_run(code: Coupled, depth: float) -> Run:
    """One run of the paper's decoder, near where it should reach BER 1e-4."""
    chain = code.ensemble
    return run_at(code, _gap(chain, _STEP_TO_TARGET), 2 * waterfall_width(chain) * depth)

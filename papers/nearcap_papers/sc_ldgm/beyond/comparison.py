"""The paper's chain, our changes to it and an irregular LDPC code, compared at BER 1e-4."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from nearcap._arrays import Floats
from nearcap.channels import shannon_limit_db
from nearcap.codes.irregular_ldpc import IrregularLdpc
from nearcap.montecarlo import Simulator, Stop
from nearcap.montecarlo.curves import Curve
from nearcap_book.standings import Contest, Standing
from nearcap_book.text import Row, span
from nearcap_papers.sc_ldgm import Ensemble
from nearcap_papers.sc_ldgm.beyond.stall_counts import has_long_blocks, waterfall_width
from nearcap_papers.sc_ldgm.beyond.stall_law import StallLaw, summary
from nearcap_papers.sc_ldgm.chain_claims import TARGET_BER
from nearcap_papers.sc_ldgm.descriptions import Coupled
from nearcap_papers.sc_ldgm.parameters import Parameters

Windows = Mapping[Coupled, Sequence[Coupled]]  # the paper's ensemble, and our chains of its size
Laws = Mapping[Coupled, StallLaw]  # a chain that was not simulated has none

GAP = "gap_db", "gap to the Shannon limit (dB)"
EQUAL_DELAY, LONGER_DELAY = "one pass, equal delay", "two passes, a longer delay"
# Richardson, Shokrollahi and Urbanke's fraction of the edges for each bit degree, at rate 1/2.
DEGREES = {2: 0.19606, 3: 0.24039, 6: 0.00228, 7: 0.05516, 8: 0.16602, 9: 0.04088, 10: 0.01064}
DEGREES |= {28: 0.00221, 30: 0.28636}
# The baseline's gaps in dB at the paper's sizes, each with the frames to send.
_FRAMES = {0.39: 256, 0.43: 1024, 0.47: 3072, 0.51: 5120}
_FRAMES_OF_LONG_BLOCKS = {0.35: 64, 0.41: 256, 0.52: 2048}
_UNSEEN_FAILURES = 3.7  # the 95% limit of a count of 0


def windows_of(params: Parameters, papers_code: Coupled) -> dict[Coupled, list[Coupled]]:
    """Our chains by size of window, each size under the paper's ensemble of that size.

    That ensemble keeps the mean row weight of `papers_code`.
    """
    windows: dict[Coupled, list[Coupled]] = {}
    mean_weight = papers_code.rho * (papers_code.n - papers_code.k)
    for k, memory, weight in dict.fromkeys(params.regular_codes):
        n = params.length_for(k)
        rho = float(f"{min(0.5, mean_weight / (n - k)):.4g}")
        bernoulli = papers_code.changed_to(n=n, k=k, rho=rho, memory=max(1, memory))
        fields = bernoulli.model_dump(exclude_unset=True, exclude={"rho"})
        windows.setdefault(bernoulli, []).append(Coupled(**fields, row_weight=weight))
    return windows


def window_bits(chain: Ensemble) -> int:
    """The decoding delay: the received bits that the window of 2 m + 1 blocks holds."""
    return min((2 * chain.memory + 1) * chain.n, chain.length)


def name(code: Coupled, both_ways: bool = False) -> str:
    """An entry's name, in plain text."""
    rows = f"constant row weight {code.row_weight}" if code.row_weight else "the paper's chain"
    return rows + ", both ways" * both_ways


def simulate_baseline(simulator: Simulator, chain: Ensemble, depth: float) -> Curve[IrregularLdpc]:
    """The BER, along the gap in dB, of an LDPC code with a chain's rate and delay."""
    n, width = window_bits(chain), min(waterfall_width(chain), 2)
    degrees, fractions = list(DEGREES), list(DEGREES.values())
    code = IrregularLdpc(n=n, k=round(n * chain.rate), degrees=degrees, shares=fractions)
    usual = _FRAMES_OF_LONG_BLOCKS if has_long_blocks(chain) else _FRAMES
    frames = {round(0.08 + (gap - 0.08) * width, 3): count for gap, count in usual.items()}
    experiments = [code.at(ebn0=_ebn0_db(gap, code.k / n)) for gap in frames]
    stops = [Stop(10**9, math.ceil(count * depth)) for count in frames.values()]
    points = simulator.run(experiments, stops, "baseline")
    # A frame that fails in the waterfall is this code's stall, so allow for unseen ones too.
    unseen = _UNSEEN_FAILURES * points[0].ber / max(points[0].fer, 1e-9)
    highs = [min(1.0, max(p.ber_high, p.ber + unseen / p.frames)) for p in points]
    allowing = [replace(point, ber_high=high) for point, high in zip(points, highs, strict=True)]
    return Curve(code, list(frames), allowing)


def _ebn0_db(gap: float, rate: float) -> float:
    return round(shannon_limit_db(rate) + gap, 4)


def gaps_reached(laws: Laws, code: Coupled, both_ways: bool) -> Floats | None:
    """Under each drawn law, the gap in dB at the target BER; None if it is not located.

    A law locates it only if it has seen a stall, and a run of that decoder.
    """
    law = laws.get(code)
    if law is None or not law.points_of(both_ways) or not any(p.stalls for p in law.points):
        return None
    gaps = law.gaps_at(TARGET_BER, both_ways)
    return gaps if math.isfinite(summary(gaps)[0]) else None


def chain_entry(laws: Laws, code: Coupled, both_ways: bool) -> Standing:
    """A chain's gap by its stall law, with the command of its nearest simulated point."""
    chain, source = code.ensemble, "ours" if both_ways or code.row_weight else "paper"
    cost = f"delay of {window_bits(chain):,} bits"
    cost += f", but up to {chain.length:,} after a stall" * both_ways
    group = LONGER_DELAY if both_ways else EQUAL_DELAY
    entry = Standing(name(code, both_ways), source, math.nan, cost=cost, group=group)
    if (gaps := gaps_reached(laws, code, both_ways)) is None:
        return entry
    law, (gap, low, high) = laws[code], summary(gaps)
    point = min(law.points_of(both_ways), key=lambda point: abs(point.gap - gap))
    described = code.changed_to(chains_per_code=point.experiment.chains_per_code)
    if both_ways:
        described = described.changed_to(both_ways=True)
        cost += f" ({np.median(-np.expm1(-law.stalls(gap))):.0%} of the chains)"
    command, estimate = described.command(ebn0=point.ebn0_db), law.allowing(point)
    return replace(
        entry, value=gap, interval=(low, high), command=command, estimate=estimate, cost=cost
    )


def baseline_entry(curve: Curve[IrregularLdpc] | None, chain: Ensemble) -> Standing:
    """The LDPC code's gap, interpolated between its points."""
    cost = f"delay of {window_bits(chain):,} bits"
    entry = Standing("irregular LDPC code", "rival", math.nan, cost=cost, group=EQUAL_DELAY)
    if curve is None or not math.isfinite(gap := curve.reaches(TARGET_BER)):
        return entry
    code, nearest = curve.code, min(curve.x, key=lambda x: abs(x - gap))
    command = code.command(ebn0=_ebn0_db(nearest, code.k / code.n))
    interval = curve.crossing(TARGET_BER, interpolate=True)
    return replace(entry, value=gap, interval=interval, command=command, estimate=curve.at(gap))


def contests(
    windows: Windows, laws: Laws, baselines: Mapping[Coupled, Curve[IrregularLdpc]]
) -> list[Contest]:
    """One comparison for each size of window, with the entries of equal delay first."""
    found = []
    for bernoulli, regular in windows.items():
        chain, codes = bernoulli.ensemble, [bernoulli, *regular]
        entries = [chain_entry(laws, code, both_ways=False) for code in codes]
        entries.append(baseline_entry(baselines.get(bernoulli), chain))
        entries += [chain_entry(laws, code, both_ways=True) for code in codes]
        entries.append(Standing("Shannon limit", "limit", 0))
        size = f"rate {chain.rate:.3f}, window of {window_bits(chain):,} bits"
        found.append(Contest(f"BER 1e-4 in Gaussian noise, {size}", GAP[1], entries))
    return found


def _gain(
    laws: Laws, change: str, control: tuple[Coupled, bool], changed: tuple[Coupled, bool]
) -> Row:
    """How much nearer the limit a change comes. An entry is a pair (code, both ways)."""
    row = {"change": change, "control": f"{name(*control)}, $k={control[0].k}$"}
    before, after = gaps_reached(laws, *control), gaps_reached(laws, *changed)
    if before is None or after is None or not np.isfinite([summary(before), summary(after)]).all():
        return row | {"gain_db": None, "low": None, "high": None, "gain": "not located"}
    both = np.isfinite(before) & np.isfinite(after)
    value, low, high = summary(before[both] - after[both])
    shown = f"{value:z.3f} ({span((low, high), decimals=3)})"
    return row | {"gain_db": value, "low": low, "high": high, "gain": shown}


def gains(windows: Windows, laws: Laws) -> list[Row]:
    """What each change gains in dB, against a control that lacks just that change."""
    rows = [
        _gain(laws, "constant row weight", (bernoulli, both_ways), (regular[0], both_ways))
        for bernoulli, regular in windows.items()
        for both_ways in (False, True)
    ]
    for bernoulli, regular in windows.items():
        rows += [_gain(laws, "both ways", (c, False), (c, True)) for c in (bernoulli, *regular)]
    (first, [first_regular, *_]), *others = windows.items()
    for bernoulli, [regular_code, *_] in others:
        pairs = [(first, bernoulli)]
        if first_regular.row_weight == regular_code.row_weight:
            pairs.append((first_regular, regular_code))
        change = f"blocks of $k={bernoulli.k}$"
        change += f" with $m={bernoulli.memory}$" * (bernoulli.memory != first.memory)
        rows += [_gain(laws, change, (old, False), (new, False)) for old, new in pairs]
    return rows

"""How the density trades a chain's floor against its stalls."""

from dataclasses import replace

from nearcap.channels import AWGN, shannon_limit_db
from nearcap.montecarlo import Simulator
from nearcap_book.text import Row, number
from nearcap_papers.sc_ldgm import error_floor
from nearcap_papers.sc_ldgm.beyond.stall_counts import counting_runs, run_at
from nearcap_papers.sc_ldgm.beyond.stall_law import counted
from nearcap_papers.sc_ldgm.descriptions import Coupled

FLOOR_GAP_DB, QUIET_GAP_DB = 0.7, 0.85
_FACTORS = (0.9, 1, 1.15, 1.6)
_ENOUGH_FAILED_CHAINS = 10


def noisy_gap(code: Coupled) -> float:
    """A gap in dB at which some of these chains stall."""
    gaps = sorted(gap for gap, _, _ in counting_runs(code, depth=1))
    return gaps[len(gaps) // 2]


def trade(simulator: Simulator | None, code: Coupled, depth: float) -> list[Row]:
    """At densities around that of `code`: the floor, and with a `simulator` the failed chains."""
    codes = [code.changed_to(rho=min(0.5, float(f"{code.rho * by:.3g}"))) for by in _FACTORS]
    rows, runs = [], []
    for each in codes:
        rate = each.ensemble.rate
        channel = AWGN.from_ebn0(shannon_limit_db(rate) + FLOOR_GAP_DB, rate)
        floor = error_floor(each.ensemble, channel)
        unknown = {"stalls": "not located", "frames": "not located"}
        rows.append({"rho": each.rho, "floor": number(floor)} | unknown)
        gap, experiment, stop = run_at(each, QUIET_GAP_DB, 3 * depth, abandon=True)
        quiet_run = gap, experiment, replace(stop, min_errors=_ENOUGH_FAILED_CHAINS)
        runs.append([run_at(each, noisy_gap(code), 2 * depth, abandon=True), quiet_run])
    if simulator:
        for row, (noisy, quiet) in zip(rows, counted(simulator, runs, "density"), strict=True):
            row["stalls"] = f"{noisy.stalls} of {noisy.chains}"
            row["frames"] = f"{quiet.estimate.frame_errors} of {quiet.chains}"
    return list(rows)

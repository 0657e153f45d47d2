"""Each claim of the ARA chapter that holds stops holding on a wrong value or broken evidence."""

from dataclasses import replace

import numpy as np
from ara.model_curves import waterfall

from claim_checks import assert_every_claim_can_fail, broken_by
from nearcap_papers import ara
from nearcap_papers.ara import Ensemble, SelfMatched, catalogue, coefficients, positivity
from nearcap_papers.ara.claims import appendix, simulations, table, theory
from nearcap_papers.ara.printed import TABLE_ONE
from nearcap_papers.ara.self_matched import valid_range
from nearcap_papers.ara.sweeps import Family, Sweep

HALF, WIDER = SelfMatched(0.5), SelfMatched(0.5, 0.95)


def patched(monkeypatch, target, name, value, claims):
    with monkeypatch.context() as patch:
        patch.setattr(target, name, value)
        return list(claims)


def of_theory(monkeypatch):
    small, sound = ara.Design("ara", (0, 0, 3, 2, 1), (0, 0, 1, 2, 2)), theory.bounded_ensembles()
    yield broken_by(theory.edge_count(small, 42), theory.edge_count(small, 43))
    overreaching = [Ensemble("ara", each.bits, each.checks, 0.9) for each in sound[::3]]
    yield broken_by(theory.capacity(sound), theory.capacity(overreaching))
    right = ara.fixed_point_map
    wrong = patched(
        monkeypatch, ara, "fixed_point_map", lambda *a: 0.99 * right(*a), theory.evolution()
    )
    yield broken_by(theory.evolution(), wrong)
    nsira = SelfMatched(0.5, layout="nsira").truncated(12)
    other = Ensemble("sira", nsira.bits, nsira.checks, 0.5)
    yield broken_by(*map(theory.asymmetric_puncturing, [nsira, other]))
    symmetric = theory.symmetric_matrices(3)
    yield broken_by(theory.self_dual(symmetric), theory.self_dual(np.triu(symmetric)))
    ends = np.array([valid_range(0.95)])
    yield broken_by(theory.region([0.95], ends, HALF), theory.region([0.96], ends, WIDER))
    sides = SelfMatched(0.4), SelfMatched(0.6)
    yield broken_by(*(theory.complexity([sides[0], each, sides[1]]) for each in (HALF, sides[1])))
    yield broken_by(
        theory.terms(np.array([40, 29, 40]), ara.check_regular(0.5, "nsira")),
        theory.terms(np.array([40, 30, 41]), HALF),
    )
    yield broken_by(theory.caption(7, HALF), theory.caption(7, WIDER))
    yield broken_by(theory.caption(8, sides[1]), theory.caption(8, SelfMatched(0.6, 0.98)))
    yield broken_by(*(theory.failing_family([0.4], np.array([p])) for p in (0.84, 0.86)))


def of_appendix(monkeypatch):
    wrong = patched(
        monkeypatch,
        coefficients,
        "appendix_b",
        lambda _, k: WIDER.bit_degrees(k),
        appendix.recursion(HALF, 30),
    )
    yield broken_by(appendix.recursion(HALF, 30), wrong)
    yield broken_by(appendix.match(HALF), appendix.match(SelfMatched(0.35)))
    shifted = appendix.first_terms(lambda c: positivity.leading_coefficients(1.1 * c))
    yield broken_by(appendix.first_terms(), shifted)
    sound = {name: each[-1:] for name, each in appendix.tested_functions().items()}
    beyond = dict.fromkeys(sound, (positivity.self_matched_tail(0.65),))
    yield broken_by(appendix.convexity(sound), appendix.convexity(beyond))


def of_table():
    rows = catalogue.table_one()
    bolder = {
        name: entry._replace(exponent=-10, p_range=lambda b: (0, 1), complexity=lambda p, b: 1)
        for name, entry in TABLE_ONE.items()
    }
    narrower = [row._replace(p_range=(0.2, 0.3)) for row in rows]
    yield broken_by(table.entries(rows), table.entries(narrower, bolder))
    yield broken_by(*(table.small_checks(ara.bit_regular(p)) for p in (0.3, 0.25)))
    yield broken_by(*(table.terms_for_rate([HALF, SelfMatched(p)]) for p in (0.3, 0.35)))
    pair = SelfMatched(0.75), ara.bit_regular(0.75, "aldpc")
    yield broken_by(table.low_rate(*pair), table.low_rate(*pair[::-1]))


def of_simulations():
    def contest(centre):
        names = dict.fromkeys(["ARA", "ARA, degrees kept"], centre)
        names |= dict.fromkeys(["NSIRA", "LDPC", "ALDPC"], 0.48)
        curves = {name: waterfall(at) for name, at in names.items()}
        return simulations.advantage({(k, n): c for k, c in curves.items() for n in (1, 2)}, 1, 2)

    yield broken_by(contest(0.485), contest(0.479))

    def lengths(floor, bit_floors, left):
        outer = waterfall(0.48, floor=left)
        return [Sweep(waterfall(0.48, floor=floor, bit_floor=each), outer) for each in bit_floors]

    sound, broken = lengths(0.2, [1e-3, 1e-4], 2e-4), lengths(0.05, [1e-3, 1e-3], 0.06)
    floorless = lengths(0.2, [1e-3, 1e-4], 0)
    yield broken_by(*map(simulations.floors, [sound, broken, floorless]))
    yield broken_by(simulations.low_rate(sound), simulations.low_rate(broken))
    design = ara.self_matched_design(8192, 0.5)

    def rewired(*floors):
        return simulations.expurgation(
            *(
                replace(waterfall(0.48, floor=floor), code=Family(0.5, design, weight))
                for weight, floor in zip([0, 6, 14], floors, strict=True)
            )
        )

    yield broken_by(rewired(0.3, 0.045, 0.003), rewired(0.3, 0.045, 0.03))
    ahead, behind = (Sweep(waterfall(at), waterfall(at)) for at in (0.485, 0.48))
    yield broken_by(*map(simulations.puncturing, [[(ahead, behind)], [(behind, ahead)]]))


def test_every_claim_can_fail(monkeypatch):
    shown = *of_theory(monkeypatch), *of_appendix(monkeypatch), *of_table(), *of_simulations()
    assert_every_claim_can_fail("ara", *shown)

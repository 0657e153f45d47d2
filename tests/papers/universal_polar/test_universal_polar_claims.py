"""Each claim of the chapter stops holding on a wrong value or on broken evidence."""

from dataclasses import replace

import numpy as np
import pytest
from universal_polar.examples import THREE, B, made_up_sets

from claim_checks import assert_every_claim_can_fail, broken_by
from nearcap.montecarlo import Estimate
from nearcap.montecarlo.curves import Curve
from nearcap_papers._released.universal_polar import of_2532390 as saved
from nearcap_papers.universal_polar import evidence, pair_blocks, polarize
from nearcap_papers.universal_polar.claims import lemmas, schemes
from nearcap_papers.universal_polar.enumeration import bhattacharyya, entropy


def estimate(fer):
    ends = fer, 0.9 * fer, 1.1 * fer
    return Estimate(round(400 / fer), 400, 400, *ends, *ends, 100)


def findings(claims):
    return {claim.id: claim.comparison.finding for claim in claims}


def limits():
    def judged(target):
        shares = dict.fromkeys(lemmas.SETS, ([0.42, 0.46, 0.48], target))
        return lemmas.set_limits(shares, shares, [256, 1024, 4096], is_full=True)

    assert set(findings(judged(1)).values()) == {False}  # though the distance to 1 falls too
    return broken_by(judged(0.5), judged(0.52))


def test_the_smallest_good_set_is_extrapolated_channel_by_channel():
    shares = dict.fromkeys(lemmas.SETS, ([0.42, 0.46, 0.48], 0.5))
    shares |= {"good2": ([0.40, 0.465, 0.4975], 0.53), "fewest": ([0.40, 0.46, 0.48], 0.5)}
    assert findings(lemmas.set_limits(shares, shares, [1, 4, 16], True))["limit-compound"]
    shares["good2"] = [0.40, 0.41, 0.415], 0.53
    assert not findings(lemmas.set_limits(shares, shares, [1, 4, 16], True))["limit-compound"]


def tools():
    laws = evidence.joint_laws(B, np.random.default_rng(1))[:40]
    return broken_by(
        lemmas.tools(laws),
        lemmas.tools(laws, h=lambda law: entropy(law) / 2),
        lemmas.tools(laws, h=lambda law: entropy(law) * 2),
        lemmas.tools(laws, z=lambda law: 1 - bhattacharyya(law)),
    )


def distances():
    cases = evidence.encoder_distances(B)
    doubled = [(2 * distance, *z) for distance, *z in cases]
    return broken_by(lemmas.encoder_distance(cases), lemmas.encoder_distance(doubled))


def simulations():
    low, high = (Curve("", [0.1, 0.2], [estimate(f), estimate(3 * f)]) for f in (0.01, 0.02))
    shown = broken_by(schemes.argmax(low, high), schemes.argmax(high, low))
    falling = {64: estimate(0.3), 128: estimate(0.1), 256: estimate(0.01)}
    floor = falling | {256: estimate(0.1)}
    for theorem in ["1", "2", "3(2)"]:
        shown |= broken_by(schemes.vanishing(theorem, falling), schemes.vanishing(theorem, floor))
    return shown


def pairing():
    two = [pair_blocks(polarize(B, 256).index_sets(), rounds) for rounds in range(4)]
    stuck = [*two[:2], two[1], two[1]]
    shown = broken_by(schemes.pairing(two, two), schemes.pairing(stuck, stuck))
    assert shown == {"remark1", "remark2"}
    sets = made_up_sets("FFF01BUU")
    paired, unpaired = (
        replace(pair_blocks(sets), good=sets.good | (np.arange(8) == i)) for i in (0, 5)
    )
    return shown | broken_by(
        schemes.repair(sets, paired, [0, 0]), schemes.repair(sets, unpaired, [0, 0])
    ) & broken_by(schemes.repair(sets, paired, [0, 0]), schemes.repair(sets, paired, [0, 1]))


def staircase():
    heights, phi = evidence.column_heights(), evidence.totients()
    even, words = evidence.even_layouts(THREE[1:])[:2], evidence.small_mds_code()
    crowded = [replace(each, trusted=np.pad(each.trusted, [(0, 0), (0, 1)])) for each in even]
    products = evidence.field_products(np.random.default_rng(1))
    shorter = {shape: each[1:] for shape, each in heights.items()}
    return set().union(
        broken_by(schemes.columns(heights), schemes.columns(shorter)),
        broken_by(schemes.word_lengths(phi, even), schemes.word_lengths(phi, crowded)),
        broken_by(
            schemes.outer_code(words, products),
            schemes.outer_code(words, {n: n * n // 2 for n in products}),
        ),
        broken_by(schemes.block_law([0.3, 0.01]), schemes.block_law([0.3, 1e-6])),
    )


def test_every_claim_can_fail():
    groups = [limits, tools, distances, simulations, pairing, staircase]
    assert_every_claim_can_fail("universal_polar", *(group() for group in groups))


def test_accusations_yield_to_kinder_evidence():
    # A better BSC has the higher capacity, and a worse one the higher Z.
    for crossover, finding in [(0.02, None), (0.027, False), (0.04, None)]:
        judged = lemmas.frozen_sums({"a": [0.1]}, [64], evidence.stuck_index(crossover))
        assert findings(judged) == {"lemma2-3": finding}
    for roles, reached in [("FFFFFB01", True), ("FFFFF01B", False)]:
        blocks = [pair_blocks(made_up_sets(roles), rounds) for rounds in range(2)]
        assert findings(schemes.pairing(blocks, blocks))["decoder-loop"] is reached


@pytest.mark.parametrize(
    ("fers", "words"),
    [
        ([0.2, 0.05, 0.05], "loses up to $2^{8}$, then wins from $2^{9}$"),
        ([0.05, 0.05, 0.1], "wins up to $2^{9}$, then ties from $2^{10}$"),
        ([0.2, 0.2, 0.2], "loses at every length"),
    ],
)
def test_a_scheme_pays_only_from_where_it_keeps_winning(fers, words):
    contest = {
        256 << i: {"ordinary": estimate(0.1), "new": estimate(f)} for i, f in enumerate(fers)
    }
    assert saved.standings({"a": contest, "b": contest}, ["new"]) == {
        "new": f"{words} on both sets"
    }

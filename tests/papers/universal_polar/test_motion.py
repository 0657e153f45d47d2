"""The moving picture shows what its words say."""

import numpy as np
import pytest
from universal_polar.examples import B

from nearcap.channels import BEC, Discrete
from nearcap_papers.universal_polar import binary_asymmetric, motion, pair_blocks, polarize

UNLIKE = Discrete([[0.3, 0.7, 0], [0, 0.2, 0.8]]), binary_asymmetric(0.01, 0.13)


def traced(channels, lengths=(16, 512)):
    return motion.trace(channels, lengths, 0.03, 0.9, 0.01, 512, np.random.default_rng(1))


def test_the_decoder_errs_as_often_as_density_evolution_says():
    llr = motion.signed_llrs(B, 8, 0.4, 20_000, np.random.default_rng(1))
    errors = ((1 - np.sign(llr)) / 2).mean(axis=2)
    assert errors == pytest.approx(polarize(B, 8, 0.4).error, abs=4 * np.sqrt(0.25 / 20_000))


def test_pairing_lowers_the_errors_and_adds_the_bits_of_the_real_code():
    _, *steps = traced(UNLIKE)
    unpaired_errors = np.array([step.errors[:, :2].sum() for step in steps])
    assert len(steps) > 2 and (np.diff(unpaired_errors) < 0).all()
    assert steps[-1].errors[:, 2].sum() < (unpaired_errors[0] - unpaired_errors[-1]) / 10

    bits = pair_blocks(polarize(UNLIKE, 512).index_sets(0.03), rounds=1).common.sum()
    assert f"carry {bits} message bits" in steps[-1].sentence
    assert (steps[-1].z[:, steps[-1].roles == motion.PAIRED] <= 0.03).all()


@pytest.mark.parametrize("channels", [UNLIKE, (BEC(0.2), BEC(0.4)), (BEC(0), BEC(0))])
def test_every_colour_has_a_key_also_with_nothing_to_pair(channels):
    scene = motion.draw(traced(channels, (16, 128)), good=0.03)
    for panel in scene.panels:
        drawn = {(f"motion-{row[1]}", row[-2]) for row in panel.rows}
        keys = {(classes.split()[0], classes.split()[-1]) for classes, _ in panel.legend}
        assert {(kind, "faint" if style < 0 else f"c{style}") for kind, style in drawn} <= keys
    assert "channel 1" in scene.html("alt")

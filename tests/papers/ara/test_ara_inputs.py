"""What the descriptions and the chapter's parameters say about unusual input."""

import numpy as np
import pytest

from nearcap.errors import InputError
from nearcap_papers.ara.descriptions import Ara, BitRegularAldpc, CheckRegularLdpc, Nsira
from nearcap_papers.ara.parameters import Parameters


def failures_without_erasures(code):
    return (code.at(erasure=0).run_batch(np.random.default_rng(0)).errors[0] > 0).mean()


@pytest.mark.parametrize(
    "kind, options", [(Nsira, {}), (Ara, {"rate": 0.7, "design_rate": 0.5})], ids=["nsira", "ara"]
)
def test_codes_that_lose_message_bits_get_one_note_whose_advice_works(kind, options, capsys):
    code = kind(n=2048, elimination="full", **options)
    assert failures_without_erasures(code) > 0.05
    code.at(erasure=0.1)
    assert capsys.readouterr().err.count("carry fewer than k") == 1
    assert failures_without_erasures(kind(n=2048, elimination="full", expurgate=1, **options)) == 0
    assert not capsys.readouterr().err


@pytest.mark.parametrize("kind", [Ara, BitRegularAldpc, CheckRegularLdpc])
def test_codes_that_send_their_message_bits_need_no_note(kind, capsys):
    assert failures_without_erasures(kind(n=2048, elimination="full")) == 0
    assert not capsys.readouterr().err


@pytest.mark.parametrize("erasure, is_slow", [(0.49, False), (0.6, True)])
def test_inactivation_past_capacity_is_announced_as_slow(erasure, is_slow, capsys):
    Ara(n=81920, elimination="full").at(erasure=erasure)
    assert ("past capacity" in capsys.readouterr().err) == is_slow


@pytest.mark.parametrize("kind", [BitRegularAldpc, CheckRegularLdpc])
def test_ldpc_and_aldpc_count_the_erased_bits_of_the_codeword(kind):
    code = kind(n=512)
    batch = code.at(erasure=1).run_batch(np.random.default_rng(0))
    assert batch.bits.tolist() == [512 - code.design().pilots] == [batch.errors.max()]


def test_a_refusal_names_the_rate_that_does_not_fit():
    with pytest.raises(InputError, match=r"^high_rate must be from .* length of 512, got 0\.8$"):
        Parameters.read({"lengths": [512, 1024], "outer_bits": [10, 12], "high_rate": 0.8})

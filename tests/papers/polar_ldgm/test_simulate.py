from functools import partial

import pytest

from nearcap.channels import AWGN
from nearcap.codes import all_codes
from nearcap_papers.polar_ldgm.experiments import (
    ConstructionATransmission,
    KernelTransmission,
    SplitTransmission,
)


@pytest.mark.parametrize(("name", "length"), [("drs", 315), ("adrs", 402)])
def test_eb_n0_uses_the_true_rate(name, length):
    code = all_codes()[name].read({"n": "256", "k": "96", "max_weight": "32"})
    expected = SplitTransmission(name, 256, 96, 32, AWGN.from_ebn0(2, 96 / length))
    assert code.experiment(partial(AWGN.from_ebn0, 2)) == expected


@pytest.mark.parametrize(
    ("name", "value"), [("n", 100), ("k", 2000), ("max_weight", 0), ("max_weight", 2**30)]
)
def test_impossible_sizes_are_named(name, value):
    with pytest.raises(ValueError, match=f"^{name} must"):
        all_codes()["drs"].read({name: value}).experiment(partial(AWGN.from_ebn0, 2))


def test_the_dimension_follows_the_length():
    assert all_codes()["drs"].read({"n": 256}).experiment(partial(AWGN.from_ebn0, 2)).k == 128


def test_a_kernel_chooses_its_default_length():
    code = all_codes()["kernel"].read({"kernel": "100,110,101", "copies": "2"})
    point = code.experiment(partial(AWGN.from_ebn0, 2))
    assert point == KernelTransmission(
        "100 110 101", 729, 365, AWGN.from_ebn0(2, 365 / 729), copies=2
    )
    assert code.sent_bits(point) == 1458


@pytest.mark.parametrize(
    ("name", "value"), [("n", 1024), ("kernel", "11 11"), ("k", 730), ("copies", 0)]
)
def test_impossible_kernel_codes_are_named(name, value):
    with pytest.raises(ValueError, match=f"^{name} must"):
        all_codes()["kernel"].read({name: value}).experiment(partial(AWGN.from_ebn0, 2))


def test_construction_a_has_the_rate_of_its_inner_code():
    code = all_codes()["construction-a"].read({"inner": "linear", "n": 16, "k": 4, "copies": 3})
    point = code.at(ebn0=2)
    assert point == ConstructionATransmission("linear", 16, 4, 3, AWGN.from_ebn0(2, 1 / 4), 1)
    assert code.sent_bits(point) == 48

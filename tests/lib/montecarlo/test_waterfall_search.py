import pytest
from hypothesis import given
from hypothesis import strategies as st

from nearcap.montecarlo.waterfall import find_waterfall


@given(st.integers(-2, 42), st.sampled_from([1, -1]))
def test_the_search_agrees_with_trying_every_point(failing, sign):
    tried = []

    def fails(x):
        tried.append(x)
        return sign * x < failing

    found = find_waterfall(fails, 0, sign, sign * 40)
    assert found == (sign * (failing - 1) if 0 < failing <= 40 else None)
    assert len(tried) == len(set(tried)) <= 11


@pytest.mark.parametrize("step", [0, -1])
def test_a_step_must_lead_to_the_end(step):
    with pytest.raises(ValueError, match="step must be"):
        find_waterfall(bool, 0, step, 5)

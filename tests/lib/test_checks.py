import pytest

from nearcap import _checks

KNOWN = ["matrix", "iterations", "schedule", "punctured_first", "rule", "n", "k"]


@pytest.mark.parametrize(
    "typed, offered",
    [("N", "n"), ("itertions", "iterations"), ("iter", "iterations"), ("matirx", "matrix")],
)
def test_a_close_name_is_offered(typed, offered):
    with pytest.raises(ValueError, match=f"did you mean '{offered}'"):
        _checks.known_name("parameter", typed, KNOWN)


@pytest.mark.parametrize("typed", ["max_iter", "colour", "m", "rate", ""])
def test_an_unrelated_name_gets_the_choices_alone(typed):
    with pytest.raises(ValueError, match=f"no parameter '{typed}'. The choices are matrix, "):
        _checks.known_name("parameter", typed, KNOWN)

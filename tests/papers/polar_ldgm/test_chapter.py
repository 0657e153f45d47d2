import pytest

from nearcap_papers.polar_ldgm import stages
from nearcap_papers.polar_ldgm.circuits import Circuit
from nearcap_papers.polar_ldgm.motion import PIECE, TOO_HEAVY, splitting_frames, splitting_scene
from nearcap_papers.polar_ldgm.parameters import Parameters


def test_the_moving_picture_moves_the_ones_and_marks_what_is_split():
    """At N = 8 the weights are 8, 4, 4, 2, 4, 2, 2 and 1."""
    frames = list(splitting_frames(3))
    assert [frame.length for frame in frames] == [8, 8, 9, 9, 14]
    assert {len(frame.rows) for frame in frames} == {3**3}
    assert [(frame.kinds == TOO_HEAVY).sum() for frame in frames] == [0, 8, 0, 20, 0]
    assert [(frame.kinds == PIECE).sum() for frame in frames] == [0, 0, 8, 0, 20]
    assert (
        splitting_scene(3).steps[3]
        == "If the maximum weight falls to 2, then 5 columns are too heavy."
    )


def test_a_circuit_labels_its_outputs_with_their_sums():
    assert Circuit(stages.wire(["adrs"], 1)).sums == ["u₁+r₁", "r₁", "u₂", "u₂"]


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        ({"kernel": "10 1"}, "kernel"),
        ({"n": 1000}, "n must"),
        ({"max_weight": 32}, "n and max_weight"),
        ({"long_weights": [4]}, "long_n and long_weights"),
        ({"diagram_weight": 8}, "diagram_weight"),
        ({"inner_n": 8}, "inner_k"),
    ],
)
def test_impossible_parameters_are_refused_before_the_run(changes, name):
    with pytest.raises(ValueError, match=f"^{name}"):
        Parameters.read(changes)

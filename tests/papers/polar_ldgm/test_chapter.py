import pytest

from nearcap.montecarlo import Stop
from nearcap_papers.polar_ldgm import plan, stages
from nearcap_papers.polar_ldgm.circuits import Circuit
from nearcap_papers.polar_ldgm.parameters import Parameters


def test_only_points_that_promise_failures_and_successes_are_simulated():
    assert plan.open_points({0: 500, 1: 2, 2: 0.02, 3: 0.002}, Stop(100, 1000)) == [1, 2]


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

"""The one Monte Carlo loop: seeded batches, a stopping rule, intervals and a store of counts."""

from nearcap.montecarlo.errors import SimulationError
from nearcap.montecarlo.estimate import Estimate, Outputs
from nearcap.montecarlo.experiment import Batch, Experiment, transmit
from nearcap.montecarlo.point import Stop
from nearcap.montecarlo.simulator import Simulator

__all__ = [
    "Batch",
    "Estimate",
    "Experiment",
    "Outputs",
    "SimulationError",
    "Simulator",
    "Stop",
    "transmit",
]

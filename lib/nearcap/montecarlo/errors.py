"""What goes wrong around a simulation rather than in it."""

from nearcap.errors import RunError


class SimulationError(RunError):
    """The store or the workers failed. The counts stored so far are kept."""

"""What the notebooks of 2532390 and b6f0fb9 call, and today's does not."""

import math

from nearcap.montecarlo.curves import Curve
from nearcap_book.plots import ENOUGH_ERRORS
from nearcap_book.text import span


def needed_db(curve: Curve, level: float, rate: str = "ber", beyond: float = 0.0) -> str:
    """The Eb/N0 less `beyond` at which a curve passes `level`: an interval, else an estimate."""
    low, high = (end - beyond for end in curve.crossing(level, rate, interpolate=True))
    estimate = curve.reaches(level, rate) - beyond
    is_thin = any(point.frame_errors < ENOUGH_ERRORS for point in curve.estimates)
    if math.isfinite(high - low) or is_thin or not math.isfinite(estimate):
        return span((low, high), "dB")
    return f"about {estimate:z.1f} dB"

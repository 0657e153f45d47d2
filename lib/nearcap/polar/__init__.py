"""Polar codes in natural order: the transform, constructions, SC and list decoding."""

from nearcap.decoders.paused import PausedDecoder
from nearcap.polar.code import Candidates, PolarCode
from nearcap.polar.construction import error_probabilities, reliability_order
from nearcap.polar.degrading import BitChannels, bit_channels
from nearcap.polar.transform import polar_transform

__all__ = [
    "BitChannels",
    "Candidates",
    "PausedDecoder",
    "PolarCode",
    "bit_channels",
    "error_probabilities",
    "polar_transform",
    "reliability_order",
]

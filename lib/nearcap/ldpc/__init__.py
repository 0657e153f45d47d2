"""Codes given by a sparse parity-check matrix: their files and their encoder."""

from nearcap.ldpc.encoder import SparseEncoder
from nearcap.ldpc.files import read_matrix, read_punctured, write_matrix

__all__ = ["SparseEncoder", "read_matrix", "read_punctured", "write_matrix"]

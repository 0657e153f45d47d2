"""Parity-check matrices in files."""

import os
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from nearcap import _checks, _files
from nearcap.decoders._graph import binary_matrix
from nearcap.ldpc import _alist, _binary, _matrix_market, _octave, _text
from nearcap.ldpc._numbers import MAX_BYTES, MAX_ONES, MAX_SIDE, READ, LineError
from nearcap.ldpc._tables import Reading, Table, Variables, choose, refuse_lifting

EXTENSIONS = (".alist", ".mtx")


def read_matrix(
    path: str | os.PathLike[str], *, lifting: int | None = None, variable: str | None = None
) -> scipy.sparse.csr_array:
    """The parity-check matrix in a file, as uint8 of shape (checks, n).

    The file may be alist, Matrix Market, .qc, a table of zeros and ones, .npy, .npz or .mat, also
    in gzip. A bare table of circulant shifts needs `lifting`, the size of its blocks. `variable`
    names one of several matrices. A malformed file raises a ValueError that names the line.
    The limits are 1 GiB unpacked, 10^7 rows, 10^7 columns and 10^8 ones.
    """
    return read(path, lifting, variable).matrix


def read_punctured(path: str | os.PathLike[str]) -> NDArray[np.intp]:
    """The columns of a .qc file's matrix whose bits are not sent, counted from 0."""
    return read(path).unsent


def read(
    path: str | os.PathLike[str], lifting: int | None = None, variable: str | None = None
) -> Reading:
    """All that a file says of its code."""
    if lifting is not None:
        lifting = _checks.integer("lifting", lifting, 1, MAX_SIDE)
    data = _files.read_bytes(path, MAX_BYTES)
    suffix = Path(Path(path).name.lower().removesuffix(".gz")).suffix
    try:
        found = _parse(data, suffix, lifting)
        if isinstance(found, dict):
            found = choose(found, variable)
        elif variable is not None:
            raise ValueError(f"{found.form} has no variables, got variable {variable!r}")
        return found.reading(lifting) if isinstance(found, Table) else found
    except ValueError as error:
        raise ValueError(f"{path}{',' if isinstance(error, LineError) else ':'} {error}") from None


def _parse(data: bytes, suffix: str, lifting: int | None) -> Reading | Table | Variables:
    if (found := _binary.parse(data, suffix)) is not None:
        return found
    text = _files.decode(data)
    if "\0" in text:
        raise ValueError(f"this binary file is of no kind that we know; {READ}")
    if suffix == ".mtx" or _matrix_market.BANNER.search(text):
        refuse_lifting(lifting, "Matrix Market")
        return Reading(_matrix_market.parse(text), "Matrix Market")
    return _octave.parse(text) or _text.parse(text, suffix, lifting)


def write_matrix(path: str | os.PathLike[str], H: Any, *, padded: bool = True) -> None:
    """Write zeros and ones, sparse or dense, of shape (checks, n), to an .alist or .mtx file.

    `padded` fills the lists of an alist file with zeros to one length, which some programs need.
    The file appears whole or not at all, and within the limits of `read_matrix`.
    """
    extension = _checks.choice("the extension of path", Path(path).suffix.lower(), EXTENSIONS)
    padded = _checks.flag("padded", padded)
    matrix = binary_matrix(H)
    if max(matrix.shape) > MAX_SIDE or matrix.nnz > MAX_ONES:
        raise ValueError(
            f"H must have at most {MAX_SIDE} rows, as many columns and {MAX_ONES} ones, "
            f"got shape {matrix.shape} and {matrix.nnz} ones"
        )
    data = _alist.render(matrix, padded) if extension == ".alist" else _matrix_market.render(matrix)
    if len(data) > MAX_BYTES:
        raise ValueError(f"{path} must have at most {MAX_BYTES} bytes, got {len(data)}")
    _files.write_files({Path(path): data})

"""Parity-check matrices in files."""

import os
from pathlib import Path
from typing import IO, Any

import scipy.sparse

from nearcap import _checks, _files
from nearcap._arrays import Indices
from nearcap._text_tables.guesses import seems
from nearcap._text_tables.lines import LineError, clean_text, reading
from nearcap.decoders._graph import binary_matrix
from nearcap.errors import InputError
from nearcap.ldpc import _alist, _binary, _matrix_market, _octave, _tables, _text
from nearcap.ldpc._tables import MAX_BYTES, MAX_ONES, MAX_SIDE, READ, Reading, Table

EXTENSIONS = (".alist", ".mtx")


def read_matrix(
    path: str | os.PathLike[str],
    *,
    lifting: int | None = None,
    variable: str | None = None,
    reduce_shifts: bool = False,
) -> scipy.sparse.csr_array:
    """Read a parity-check matrix from a file.

    A malformed file raises a ValueError that names the line. The limits are 1 GiB unpacked, 10^7
    rows, 10^7 columns and 10^8 ones.

    Parameters
    ----------
    path : str or path
        An alist, Matrix Market or .qc file, a table of zeros and ones, or .npy, .npz or .mat; also
        in gzip.
    lifting : int, optional
        The size of the blocks, which a bare table of circulant shifts needs.
    variable : str, optional
        Names one of several matrices in the file.
    reduce_shifts : bool
        Take the shifts modulo the size of the blocks.

    Returns
    -------
    sparse uint8 array of shape (checks, n)
    """
    return read(path, lifting, variable, reduce_shifts).matrix


def read_punctured(path: str | os.PathLike[str], *, reduce_shifts: bool = False) -> Indices:
    """Read which bits of a quasi-cyclic code are not sent.

    Parameters
    ----------
    path : str or path
        A .qc file.
    reduce_shifts : bool
        As for `read_matrix`.

    Returns
    -------
    integer array of shape (punctured,)
        Columns of the matrix, counted from 0.
    """
    return read(path, reduce_shifts=reduce_shifts).unsent


def read(
    path: str | os.PathLike[str],
    lifting: int | None = None,
    variable: str | None = None,
    reduce_shifts: bool = False,
) -> Reading:
    """All that a file says of its code."""
    if lifting is not None:
        lifting = _checks.integer("lifting", lifting, 1, MAX_SIDE)
    reduce_shifts = _checks.flag("reduce_shifts", reduce_shifts)
    suffix = Path(Path(path).name.lower().removesuffix(".gz")).suffix
    with reading(path, MAX_BYTES) as file:
        binary = _binary.parse(file, suffix)
        found = _parse_text(file, suffix, lifting, reduce_shifts) if binary is None else binary
        if isinstance(found, dict):
            found = _tables.choose(found, variable)
        elif variable is not None:
            form = found.form.partition(",")[0]
            raise InputError(f"{form} has no variables, got variable {variable!r}")
        return found.reading(lifting, reduce_shifts) if isinstance(found, Table) else found


def _parse_text(
    file: IO[bytes], suffix: str, lifting: int | None, reduce_shifts: bool
) -> Reading | _tables.Variables:
    text = clean_text(file, READ)
    if suffix == ".mtx" or _matrix_market.BANNER.search(text):
        _tables.refuse_lifting(lifting, "Matrix Market")
        return Reading(_matrix_market.parse(text), "Matrix Market")
    if variables := _octave.parse(text):
        return variables
    try:
        found = _text.parse(text, suffix, lifting, reduce_shifts)
        return found.reading(lifting, reduce_shifts) if isinstance(found, Table) else found
    except LineError as error:
        # A base matrix with a slip in it may look like anything.
        if "reduce_shifts" in error.problem or not (guess := seems(text, "matrix")):
            raise
        problem = error.problem.partition(". ")[0].partition("; ")[0]
        raise LineError(error.line, problem + guess) from None


def write_matrix(path: str | os.PathLike[str], H: Any, *, padded: bool = True) -> None:
    """Write a parity-check matrix. The file appears whole or not at all, and within the limits of
    `read_matrix`.

    Parameters
    ----------
    path : str or path
        Ends in .alist or .mtx.
    H : sparse or dense array of shape (checks, n)
        The parity-check matrix, of zeros and ones.
    padded : bool
        Fill the lists of an alist file with zeros to one length, which some programs need.
    """
    extension = _checks.choice("the extension of path", Path(path).suffix.lower(), EXTENSIONS)
    padded = _checks.flag("padded", padded)
    matrix = binary_matrix(H)
    if max(matrix.shape) > MAX_SIDE or matrix.nnz > MAX_ONES:
        raise InputError(
            f"H must have at most {MAX_SIDE} rows, as many columns and {MAX_ONES} ones, "
            f"got shape {matrix.shape} and {matrix.nnz} ones"
        )
    data = _alist.render(matrix, padded) if extension == ".alist" else _matrix_market.render(matrix)
    if len(data) > MAX_BYTES:
        raise InputError(f"{path} must have at most {MAX_BYTES} bytes, got {len(data)}")
    _files.write_files({Path(path): data})

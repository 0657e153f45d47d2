"""From a table of numbers, whatever file it came in, to the matrix that it stands for."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse

from nearcap import _checks
from nearcap._arrays import Bools, Indices, Integers, Ints32
from nearcap._text_tables.lines import LineError
from nearcap._text_tables.numbers import first
from nearcap.decoders._graph import binary_matrix
from nearcap.errors import InputError

MAX_BYTES = 2**30
MAX_SIDE = 10**7
MAX_ONES = 10**8

READ = (
    "nearcap reads alist, Matrix Market, .qc, tables of 0 and 1 or of shifts, .npy, .npz and .mat, "
    "and each of them in gzip"
)


@dataclass(frozen=True)
class Reading:
    """A file's matrix, the form that it was taken to have, and the columns that are not sent."""

    matrix: scipy.sparse.csr_array
    form: str
    unsent: Indices = field(default_factory=lambda: np.zeros(0, np.intp))


def refuse_lifting(lifting: int | None, form: str) -> None:
    if lifting is not None:
        raise InputError(f"lifting is for a full table of shifts, and this is {form}")


def require_size(shape: tuple[int, ...], ones: int = 0) -> None:
    if len(shape) == 3:
        raise InputError(
            f"this seems to be a stack of matrices, of shape {shape}. If each layer is a code, "
            "save one by itself. If a block sums the shifts of all layers, lift it yourself, and "
            "save the ones"
        )
    if len(shape) != 2 or shape[1] < 1 or max(shape) > MAX_SIDE:
        raise InputError(
            f"the matrix must have 1 to {MAX_SIDE} columns and at most as many rows, "
            f"got shape {shape}"
        )
    if ones > MAX_ONES:
        raise InputError(f"the matrix must have at most {MAX_ONES} ones, got {ones}")


def assemble(
    rows: Integers, columns: Integers, lines: Ints32, shape: tuple[int, int]
) -> scipy.sparse.csr_array:
    """The matrix with ones at these places, which count from 0 and may not repeat."""
    matrix = scipy.sparse.csr_array((np.ones(len(rows), np.uint8), (rows, columns)), shape)
    if matrix.nnz < len(rows):
        places = rows.astype(np.int64) * shape[1] + columns
        is_repeat = np.ones(len(rows), bool)
        is_repeat[np.unique(places, return_index=True)[1]] = False
        again = is_repeat.argmax()
        place = f"row {rows[again] + 1}, column {columns[again] + 1}"
        raise LineError(lines[again], f"the entry in {place} is given twice")
    return matrix


@dataclass(frozen=True)
class Table:
    """A dense or sparse array. `lines` has the line of each row, if it came from text."""

    values: Any
    form: str
    lines: Integers | None = None

    def reading(self, lifting: int | None, reduce_shifts: bool) -> Reading:
        """The table as zeros and ones or, given a lifting size, as shifts."""
        values = self.values
        require_size(values.shape)
        if values.dtype.kind not in "biuf":
            raise InputError(f"the matrix must hold real numbers, got dtype {values.dtype}")
        if scipy.sparse.issparse(values):
            refuse_lifting(lifting, "a sparse matrix, in which a shift of 0 cannot be seen")
            require_size(values.shape, len(values.data.flat))
            return Reading(binary_matrix(values, "the matrix"), self.form)
        is_other = (values != 0) & (values != 1)
        if lifting is None:
            advice = "If this is a quasi-cyclic base matrix, give its lifting size, as -p lifting Z"
            self._refuse(is_other, "0 or 1", f"{advice}; {READ}")
            require_size(values.shape, int(np.count_nonzero(values)))
            return Reading(binary_matrix(values != 0), self.form)
        if not is_other.any():
            raise InputError(
                "a table of only 0 and 1 may be a protograph, which has no shifts to lift. Leave "
                "lifting out or, if these are shifts, put the line `columns rows lifting` above "
                "them in a .qc file"
            )
        return self.lifted(lifting, reduce_shifts)

    def _refuse(self, is_wrong: Bools, rule: str, advice: str) -> None:
        if (row := first(np.asarray(is_wrong.any(axis=1)))) is None:
            return
        column = int(is_wrong[row].argmax())
        found = self.values[row, column]
        problem = f"column {column + 1} must hold {rule}, got {found:g}. {advice}"
        if self.lines is None:
            raise InputError(f"row {row + 1}, {problem}")
        raise LineError(self.lines[row], problem)

    def lifted(self, size: int, reduce_shifts: bool) -> Reading:
        """A shift s becomes the identity with its ones moved s columns right, and -1 zeros."""
        shifts, rule = self.values, f"-1 or a shift from 0 to {size - 1}"
        shape = shifts.shape[0] * size, shifts.shape[1] * size
        require_size(shape, int(np.count_nonzero(shifts >= 0)) * size)
        is_shift = (shifts >= -1) & (shifts == np.floor(shifts)) & np.isfinite(shifts)
        self._refuse(~is_shift, rule, "-1 is a block of zeros")
        advice = (
            f"-p reduce_shifts true takes each shift modulo {size}, as 5G does. Some standards "
            "scale them instead, as WiMAX does"
        )
        self._refuse((shifts >= size) & (not reduce_shifts), rule, advice)
        block_rows, block_columns = np.array(np.nonzero(shifts >= 0), np.int32)[:, :, None]
        within = np.arange(size, dtype=np.int32)
        reduced = shifts[block_rows, block_columns].astype(np.int64) % size
        moved = (within + reduced.astype(np.int32)) % size
        places = (block_rows * size + within).ravel(), (block_columns * size + moved).ravel()
        matrix = scipy.sparse.csr_array((np.ones(moved.size, np.uint8), places), shape)
        how = "reduced and lifted" if reduce_shifts else "lifted"
        return Reading(matrix, f"{self.form}, with shifts {how} by {size}")


class Variable(NamedTuple):
    """A named array that has not been read yet."""

    shape: tuple[int, ...]
    load: Callable[[], Table]


Variables = dict[str, Variable]


def choose(variables: Variables, name: str | None) -> Table:
    """The variable of that name, or the only matrix. Numbers and vectors beside it do not count."""
    chosen = variables[_checks.known_name("numeric variable", name or _only(variables), variables)]
    if chosen.shape:  # a pickle has none, and its own refusal
        require_size(chosen.shape)
    return chosen.load()


def _only(variables: Variables) -> str:
    shapes = {name: each.shape for name, each in variables.items() if len(each.shape) == 2}
    names = [name for name in shapes if min(shapes[name]) > 1]
    names = names or [name for name, each in variables.items() if len(each.shape) == 3][:1]
    names = names or [name for name in shapes if max(shapes[name]) > 1]
    if not names:
        raise InputError(
            "there is no matrix of numbers in it. One inside a struct, a cell or an object must "
            "be saved as a variable of its own"
        )
    if len(names) > 1:
        listed = ", ".join("{} ({} by {})".format(name, *shapes[name]) for name in names[:20])
        raise InputError(f"there are several matrices, {listed}; choose one with -p variable NAME")
    return names[0]

"""Files of polar bit indices: frozen sets and reliability orders."""

import os
import re

import numpy as np
import scipy

from nearcap import _checks
from nearcap._arrays import Ints
from nearcap._notes import note
from nearcap._text_tables.cells import cells
from nearcap._text_tables.guesses import seems
from nearcap._text_tables.lines import LineError, clean_text, reading, uncommented
from nearcap._text_tables.numbers import Numbers
from nearcap.decoders.polar_nodes import MAX_LENGTH, checked_length
from nearcap.errors import InputError
from nearcap.polar.construction import erasure_log_odds

_MAX_BYTES = 32 * MAX_LENGTH  # room for every index as numpy's savetxt writes it
_WANTED = "The indices of a polar code's bits are whole numbers in a text file"
# The length, the channel and its noise.
_AFF3CT_HEADER = re.compile(r"\s*+\d+[ \t,;]*\n\s*+[A-Za-z]+[ \t,;]*\n\s*+\S+[ \t]*\n")
# Rank correlations with the order on BEC(0.5). Orders for other channels reach 0.8 or more.
_LEAST_FIT = 0.6
_CLEARLY_BETTER = 0.05


def _read(name: str, path: str) -> tuple[Ints, bool]:
    """The whole numbers in a file, and whether it is a .pc file, by its name or by its header."""
    try:
        with reading(os.path.expanduser(path), _MAX_BYTES) as file:
            text = uncommented(clean_text(file, _WANTED))
            if header := _AFF3CT_HEADER.match(text):
                text = "\n" * header[0].count("\n") + text[header.end() :]
            indices = _whole_numbers(text)
    except OSError as error:
        raise InputError(
            f"{name} must be a file that can be read, got {path!r}: {error.strerror}"
        ) from None
    return indices, bool(header) or path.lower().endswith((".pc", ".pc.gz"))


def _whole_numbers(text: str) -> Ints:
    plain = cells(text, has_rows=False)
    try:
        numbers = Numbers(plain.text)
        numbers.require(slice(None), "an index", 0, MAX_LENGTH)
    except LineError as error:
        problem = error.problem + seems(text, "reliability order")
        raise LineError(plain.in_file(np.array([error.line]))[0], problem) from None
    return numbers.values.astype(np.int64)


def read_indices(name: str, path: str) -> Ints:
    """The whole numbers in the file that the parameter `name` gives."""
    return _read(name, path)[0]


def _from_pairs(values: Ints) -> Ints | None:
    """The indices by rank, if each number comes once as a rank and once as an index.

    The pairs may stand side by side, as in 5G's table, or make two rows.
    """
    if len(values) < 4 or len(values) & (len(values) - 1):
        return None
    for sides in [values.reshape(-1, 2).T, values.reshape(2, -1)]:
        sides = sides - np.minimum(sides.min(axis=1, keepdims=True), 1)
        if (np.sort(sides) == np.arange(sides.shape[1])).all():
            # The ranks are the side that counts along, unless the other way round fits better.
            ranks, indices = sorted(sides, key=lambda side: np.abs(np.diff(side)).max() > 1)
            usual, other = indices[np.argsort(ranks)], ranks[np.argsort(indices)]
            return other if abs(_fit(other)) > abs(_fit(usual)) + _CLEARLY_BETTER else usual
    return None


def _fit(order: Ints) -> float:
    """From 1, if the bits get better along `order` as they do on BEC(0.5), to -1."""
    if len(order) == 1:
        return 1.0
    ranks = scipy.stats.rankdata(-erasure_log_odds(len(order), 0.5))
    return float(np.corrcoef(np.arange(len(order)), ranks[order])[0, 1])


def read_order(path: str, n: int) -> tuple[Ints, str]:
    """The bits of a code of length `n`, worst first, and how the file was read, in words.

    An order for a longer code serves without its larger indices, as 5G's does.
    """
    order, is_pc = _read("reliability", path)
    paired = _from_pairs(order)
    order = order if paired is None else paired
    if len(order) > 3 * len(np.unique(order)):
        raise InputError(
            f"{path} must list each bit once, got only {len(np.unique(order))} values among its "
            f"{len(order)} numbers. This seems to be a matrix, or a mask of the frozen bits"
        )
    length = checked_length(f"the number of indices in {path}", len(order))
    if length < n:
        raise InputError(f"n must be at most the {length} bits that {path} ranks, got {n}")
    base = int(order.min() == 1)
    order = _checks.indices(path, order - base, length)
    is_best_first = is_pc or _direction(path, order) < 0
    if is_pc and length > 1 and order[0] == 0:
        note(f"{path} puts bit 0, the worst, first; a .pc file is read best first all the same")
    worst_first = order[::-1] if is_best_first else order
    counted = f"counted from {base}" if paired is None else "in pairs of rank and index"
    how = f"{'best' if is_best_first else 'worst'} bit first, {counted}"
    used = f"; the {n} lowest indices are used" if n < length else ""
    return worst_first[worst_first < n], f"{path} ranks {length} bits, {how}{used}"


def _direction(path: str, order: Ints) -> float:
    """The fit of an order, which is refused if it is none."""
    length, fit = len(order), _fit(order)
    reversed_bits = np.arange(length).reshape([2] * (length.bit_length() - 1)).T.ravel()
    reversal, ranks = reversed_bits[order], np.argsort(order)
    misreadings = {"indices with their bits reversed": reversal, "the rank of each bit": ranks}
    rule = f"{path} must list the bits, in natural numbering, from best to worst or worst to best"
    fits = {what: abs(_fit(other)) for what, other in misreadings.items()}
    likeliest = max(fits, key=fits.__getitem__)
    # Of four bits, the middle two can tie, and reversal swaps just them.
    if length > 4 and fits[likeliest] > max(abs(fit) + _CLEARLY_BETTER, _LEAST_FIT):
        raise InputError(f"{rule}, got what looks like {likeliest}")
    if abs(fit) < _LEAST_FIT:
        raise InputError(
            f"{rule}, got a list whose rank correlation with a polar code's order is {fit:.2f}"
        )
    return fit

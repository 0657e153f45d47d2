"""Successive cancellation with a list (Tal and Vardy). Short lists share the lanes."""

import numpy as np

from nearcap import _bits, _checks
from nearcap._arrays import ArrayLike, Bits, Bools, Floats
from nearcap.decoders._list_steps import CODEWORD, decode_frames, schedule
from nearcap.decoders._simd import LANES, aligned_rows
from nearcap.decoders.polar_nodes import RULES, checked_length
from nearcap.errors import InputError

MAX_LIST_SIZE = 256
MAX_LIST_BITS = 2**26  # n times the list size; each takes 8 bytes


def checked_list_size(list_size: int, n: int) -> int:
    """Return `list_size` as an int if a code of length `n` can be decoded with it."""
    most = min(MAX_LIST_SIZE, MAX_LIST_BITS // n)
    name = "list_size" if most == MAX_LIST_SIZE else f"list_size, at n = {n},"
    return _checks.integer(name, list_size, 1, most)


class SuccessiveList:
    """The list decoder of the polar code whose frozen bits, all 0, are set in `is_frozen`.

    `checks` has a 32-bit word for each information bit, or is empty. A path passes if the words of
    its ones XOR to zero.
    """

    def __init__(self, is_frozen: ArrayLike, rule: str = "exact", checks: ArrayLike = ()) -> None:
        mask = _checks.bits("is_frozen", is_frozen).astype(bool)
        if mask.ndim != 1:
            raise InputError(f"is_frozen must have shape (n,), got {mask.shape}")
        self._n = checked_length("the length of is_frozen", len(mask))
        self._exact = _checks.choice("rule", rule, RULES) == "exact"
        self._steps = schedule(mask, self._exact)
        self._information = np.flatnonzero(~mask).astype(np.uint32)
        self._checks = np.array(checks, np.uint32)
        if self._checks.shape not in [(0,), self._information.shape]:
            raise InputError(
                f"checks must be empty or have shape {self._information.shape}, "
                f"got {self._checks.shape}"
            )

    def decode(self, llr: ArrayLike, list_size: int, keep: int) -> tuple[Bits, Floats, Bools]:
        """The first `keep` paths: those that pass, then the others, each kind by rising metric.

        From (frames, n) LLRs come the information bits, (frames, keep, k), and the metrics and
        whether each path passes, (frames, keep). From (n,) LLRs they lack the first axis.
        """
        n = self._n
        list_size = checked_list_size(list_size, n)
        keep = _checks.integer("keep", keep, 1, list_size)
        llr = _checks.llrs("llr", llr, n)
        frames, width, rows = np.atleast_2d(llr), -(-list_size // LANES), -(-n // 32)
        loaded = aligned_rows(n)
        tree = aligned_rows(2 * n * width).reshape(2 * n, -1)
        state = aligned_rows((CODEWORD + rows) * width).reshape(CODEWORD + rows, -1)
        shape = len(frames), list_size
        u, syndromes = np.empty((*shape, rows), np.uint32), np.empty(shape, np.uint32)
        metrics = np.zeros(shape)
        code = self._steps, self._exact, self._information, self._checks
        work = loaded, tree, state, state.view(np.uint32)
        decode_frames(frames, *code, *work, u, metrics, syndromes)

        passes = (syndromes == 0) & (metrics < np.inf)
        kept = np.arange(len(frames))[:, None], np.lexsort((metrics, ~passes))[:, :keep]
        packed = u[kept].astype("<u4", copy=False).view(np.uint8)
        bits = _bits.unpack(packed).take(self._information, axis=-1)
        which = slice(None) if llr.ndim == 2 else 0
        return bits[which], metrics[kept][which], passes[kept][which]

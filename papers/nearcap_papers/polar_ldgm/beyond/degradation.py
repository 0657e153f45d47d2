"""A search for counterexamples to our theorem that DRS makes no bit-channel worse."""

from collections.abc import Iterable, Sequence

import numpy as np

from nearcap._arrays import Bools
from nearcap_papers.polar_ldgm.enumeration import bhattacharyya
from nearcap_papers.polar_ldgm.splitting import polar_matrix, split_columns

_MOST_OUTPUTS = 2**18


def worse_bit_channels(
    laws: Iterable[Sequence[float]], sizes: Sequence[tuple[int, int]], scheme: str = "drs"
) -> Bools:
    """For each bit-channel of each small code, whether splitting raises its Bhattacharyya Z.

    A law is W(y | 0) of a symmetric channel, and a size is (levels, maximum weight). A code with
    too many channel outputs to list is left out. The result has shape (bit-channels,).

    >>> worse_bit_channels([[0.9, 0.1]], [(1, 1)]).tolist()
    [False, False]
    """
    worse: list[bool] = []
    for law in laws:
        for levels, max_weight in sizes:
            whole = polar_matrix(levels)
            split = split_columns(whole, max_weight, scheme)
            if len(law) ** split.shape[1] <= _MOST_OUTPUTS:
                worse.extend(bhattacharyya(split, law) > bhattacharyya(whole, law) + 1e-12)
    return np.array(worse, np.bool_)

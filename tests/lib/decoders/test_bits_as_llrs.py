import warnings

import numpy as np
import pytest

from nearcap.decoders import Peeling, SlidingWindow, SumProduct
from nearcap.polar import PolarCode

DECODERS = {
    "sum-product": SumProduct([[1, 1, 1, 1]]).decode,
    "peeling": Peeling([[1, 1, 1, 1]]).decode,
    "window": lambda word: SlidingWindow([[[1]]]).decode(word[..., :2], word[..., 2:]),
    "polar": PolarCode(4, [0]).decode,
    "list": lambda word: PolarCode(4, [0]).decode(word, list_size=2),
}


@pytest.mark.parametrize("name", DECODERS)
@pytest.mark.parametrize("dtype", [np.uint8, bool, np.int64, np.float32, np.float64])
def test_a_codeword_is_warned_of_and_true_llrs_are_not(name, dtype):
    words = np.array([[0, 1, 1, 0], [1, 0, 0, 1]])
    with pytest.warns(UserWarning, match="llr (has dtype|holds only).* but bits are not LLRs"):
        DECODERS[name](words.astype(dtype))
    erased, signs_of_zeros, soft = 0 * words, 1 + 0 * words, words * [0.5, 1, 1, 0.5]
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        for llr in [1 - 2 * words, erased, signs_of_zeros, soft, np.where(words, np.inf, 0)]:
            DECODERS[name](llr)

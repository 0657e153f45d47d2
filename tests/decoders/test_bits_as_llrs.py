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
@pytest.mark.parametrize("word", [np.array([0, 1, 1, 0], np.uint8), np.ones((3, 4), bool)])
def test_a_codeword_is_warned_of_and_its_signs_are_not(name, word):
    with pytest.warns(UserWarning, match=f"llr has dtype {word.dtype}, but bits are not LLRs"):
        DECODERS[name](word)
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        DECODERS[name](1 - 2 * word.astype(np.int8))

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from nearcap import _bits


@given(st.integers(0, 70), st.integers(0, 70), st.sampled_from([np.uint8, np.uint16, np.uint64]))
def test_words_are_the_sums_of_their_bits_and_unpack_again(frames, width, word):
    bits = np.random.default_rng(frames).integers(0, 2, (frames, width), np.uint8)
    size = np.iinfo(word).bits
    sums = [
        [sum(bit << j for j, bit in enumerate(row[i : i + size])) for i in range(0, width, size)]
        for row in bits.tolist()
    ]
    rows, columns = _bits.pack(bits, word), _bits.pack_frames(bits.T, word)
    assert rows.tolist() == columns.T.tolist() == sums
    assert np.array_equal(_bits.unpack(rows, width), bits)
    assert np.array_equal(_bits.unpack_frames(columns, width), bits.T)

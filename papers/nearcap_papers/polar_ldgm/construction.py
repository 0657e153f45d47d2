"""How reliable the bits of a DRS code are, and those of a code on another kernel than G2.

Those of an A-DRS code are the polar code's. Results are exact on the BEC, the Gaussian
approximation on AWGN, and upper bounds on other symmetric channels.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import scipy

from nearcap import _checks
from nearcap._arrays import Floats
from nearcap.channels import AWGN, BEC, Channel
from nearcap.decoders.polar_nodes import checked_length
from nearcap.polar.construction import either, errors_by, gaussian_check_node
from nearcap.polar.degrading import BitChannels, mixture, polarize
from nearcap_papers.polar_ldgm.kernel_rules import checked_levels, rules
from nearcap_papers.polar_ldgm.kernels import Kernel

error_probabilities = errors_by  # the name that the chapter uses

_CHUNK = 2**20  # numbers held at once, at each depth


class _Tracker(NamedTuple):
    """How one kind of channel is followed through the nodes of a decoder."""

    start: Floats
    #: For two stacks of channels, the result of each listed node: True is a check node.
    nodes: Callable[[Floats, Floats, list[bool]], list[Floats]]
    doubt: Callable[[Floats], Floats]


def _erasure_nodes(a: Floats, b: Floats, checks: list[bool]) -> list[Floats]:
    return [either(a, b) if check else -either(-a, -b) for check in checks]


def _gaussian_nodes(a: Floats, b: Floats, checks: list[bool]) -> list[Floats]:
    return [gaussian_check_node(a, b) if check else np.logaddexp(a, b) for check in checks]


def _tracker(n: int, channel: Channel) -> _Tracker:
    _checks.instance("channel", channel, Channel)
    if isinstance(channel, BEC):  # the log-odds of an erasure
        return _Tracker(np.array(scipy.special.logit(channel.p)), _erasure_nodes, np.copy)
    if isinstance(channel, AWGN):  # ln of the mean LLR
        return _Tracker(np.array(math.log(2 / channel.sigma**2)), _gaussian_nodes, np.negative)

    def nodes(a: Floats, b: Floats, checks: list[bool]) -> list[Floats]:
        children = polarize(a.reshape(-1, *start.shape), b.reshape(-1, *start.shape))
        return [children[0 if check else 1 :: 2].reshape(a.shape) for check in checks]

    start = mixture(channel.matrix, levels=64 if n <= 2**13 else 32)
    return _Tracker(start, nodes, lambda leaves: BitChannels.of(leaves).error)


def _descend(
    blocks: Floats,
    left: int,
    children: Callable[[Floats, int], list[Floats]],
    doubt: Callable[[Floats], Floats],
) -> Floats:
    """The doubts of the bits that lie `left` stages below each of the blocks."""
    if left == 0:
        return doubt(blocks)
    if len(blocks) > 1 and blocks.size > _CHUNK:
        halves = np.array_split(blocks, 2)
        return np.concatenate([_descend(half, left, children, doubt) for half in halves])
    below = np.stack(children(blocks, left), axis=1)
    return _descend(below.reshape(-1, *below.shape[2:]), left - 1, children, doubt)


def drs_doubts(n: int, max_weight: int, channel: Channel) -> Floats:
    """The `Doubts` of a DRS code: on the BEC, each bit's log-odds of an erasure.

    Split joints make a block's wires unequal, but wires of one weight stay alike. So a block is
    described by one channel for each weight up to the cap, and all n bits take O(n) steps.

    >>> (16 * scipy.special.expit(drs_doubts(4, 2, BEC(0.5)))).round(9).tolist()
    [14.0, 6.0, 7.0, 1.0]
    """
    levels = checked_length("n", n).bit_length() - 1
    cap = _checks.integer("max_weight", max_weight, 1).bit_length() - 1
    start, nodes, doubt = _tracker(n, channel)

    def children(blocks: Floats, left: int) -> list[Floats]:
        # blocks[i, m] is the channel of block i's wires of weight 2^m.
        splits = cap < left
        if splits:  # a split joint shows b through two wires at the cap, and a through one
            blocks = np.concatenate([blocks, blocks[:, -1:]], axis=1)
        minus, plus = nodes(blocks[:, 1:], blocks[:, :-1], [True, False])
        if splits:
            minus[:, -1] = blocks[:, -1]
        return [minus, plus]

    root = np.broadcast_to(start, (1, min(cap, levels) + 1, *start.shape))
    return _descend(root, levels, children, lambda leaves: doubt(leaves[:, 0]))


def kernel_doubts(n: int, kernel: Kernel, channel: Channel) -> Floats:
    """The `Doubts` of the code of length `n` on a `checked_kernel`."""
    levels, known = checked_levels(n, kernel.size), rules(kernel)
    start, nodes, doubt = _tracker(n, channel)

    def children(blocks: Floats, _: int) -> list[Floats]:
        inputs = []
        for joins, last in known:
            outputs = [blocks] * kernel.size
            for is_check, a, b in joins:
                [outputs[a]] = nodes(outputs[a], outputs[b], [is_check])
            inputs.append(outputs[last])
        return inputs

    return _descend(start[None], levels, children, doubt)

"""The moving picture: two channels come to disagree about indices, and pairing recovers them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from nearcap._arrays import Floats, Floats32, Ints
from nearcap.channels import Discrete
from nearcap.decoders.paused import PausedDecoder
from nearcap.polar import polar_transform
from nearcap_book.motion import FAINT, Scene
from nearcap_papers.universal_polar.capacity import compound_capacity
from nearcap_papers.universal_polar.index_sets import polarize

# The role of an index is also the number of its colour.
FIRST_ONLY, SECOND_ONLY, BOTH, PAIRED, NEITHER = 0, 1, 2, 3, FAINT
_NAMES = {
    BOTH: "good for both",
    FIRST_ONLY: "for 1 only",
    SECOND_ONLY: "for 2 only",
    PAIRED: "paired",
    NEITHER: "for neither",
}
_BARS = FIRST_ONLY, SECOND_ONLY, PAIRED
_LEAST_Z = 1e-4  # where the axes begin
_PAIRING_STEPS = 8


@dataclass(frozen=True)
class Step:
    """One frame of the picture, for the indices of H_X.

    `z`, of shape (2, indices), is their Z on each channel, and `roles` has shape (indices,).
    `errors`, of shape (2, 3), holds each channel's wrong decisions per frame, at the indices that
    are good for channel 1 only, at those good for channel 2 only, and at the pairs.
    """

    sentence: str
    z: Floats
    roles: Ints
    errors: Floats


def signed_llrs(
    channels: Sequence[Discrete], n: int, p_one: float, frames: int, rng: np.random.Generator
) -> Floats32:
    """The SC decoder's LLR for the true bit, given the true past; (channels, n, frames)."""
    sent = rng.random((frames, n)) < p_one
    llr = np.array([channel.transmit(sent, rng) for channel in channels])
    decoder, found = PausedDecoder(llr + np.log((1 - p_one) / p_one)), []
    for bits in polar_transform(sent).T:
        found.append(decoder.next_llrs() * (1 - 2.0 * bits))
        decoder.feed([bits] * len(channels))
    return np.stack(found, axis=1)


def _errors_per_frame(llr: Floats32) -> Floats:
    """Of `signed_llrs`, for each channel. A tie is wrong half of the time."""
    return (1 - np.sign(llr)).sum(axis=(1, 2)) / (2 * llr.shape[2])


def trace(
    channels: Sequence[Discrete],
    lengths: Sequence[int],
    good: float,
    high: float,
    low: float,
    frames: int,
    rng: np.random.Generator,
) -> list[Step]:
    """A step for each of `lengths`, and then steps that pair the indices of the last.

    The first two `channels` are shown, at the best input for them all. `good`, `high` and `low`
    are the thresholds on Z, and the decoder's errors are counted in so many `frames`.
    """
    p_one, steps = compound_capacity(channels)[1], []
    for n in lengths:
        polarization = polarize(channels[:2], n, p_one)
        sets = polarization.index_sets(good, high, low)
        llr = signed_llrs(channels[:2], n, p_one, frames, rng)[:, sets.high]
        first, second = sets.good[:, sets.high]
        roles = np.select([first & second, first, second], [BOTH, FIRST_ONLY, SECOND_ONLY], NEITHER)
        sentence = (
            f"N = {n}. Indices good for both channels: {np.sum(roles == BOTH)}. "
            f"For channel 1 only: {np.sum(roles == FIRST_ONLY)}. "
            f"For channel 2 only: {np.sum(roles == SECOND_ONLY)}."
        )
        errors = np.transpose([_errors_per_frame(llr[:, roles == role]) for role in _BARS])
        steps.append(Step(sentence, polarization.bhattacharyya[:, sets.high], roles, errors))
    return [*steps, *_pairing(steps[-1], llr)]


def _pairing(start: Step, llr: Floats32) -> Iterator[Step]:
    x, y = np.flatnonzero(start.roles == FIRST_ONLY), np.flatnonzero(start.roles == SECOND_ONLY)
    pairs, common = min(len(x), len(y)), np.sum(start.roles == BOTH)
    for done in np.unique(np.linspace(0, pairs, _PAIRING_STEPS + 1).astype(int))[1:]:
        z, roles, xs, ys = start.z.copy(), start.roles.copy(), x[:done], y[:done]
        z[:, xs] = z[:, ys] = z[:, xs] * z[:, ys]  # Lemma 6(2)
        roles[xs] = roles[ys] = PAIRED
        paired = llr[:, xs] + np.roll(llr[:, ys], 1, axis=2)  # another frame serves as block 2
        errors = [_errors_per_frame(each) for each in (llr[:, x[done:]], llr[:, y[done:]], paired)]
        sentence = (
            f"Pairs made: {done} of {pairs}. Each adds a bit that is good for both channels, so "
            f"two blocks carry {2 * common + done} message bits in place of {2 * common}."
        )
        yield Step(sentence, z, roles, np.transpose(errors))


def draw(steps: Sequence[Step], good: float) -> Scene:
    """The indices by their Z on both channels, beside the decoder's errors. `good` is dashed."""
    first_paired = next((i for i, step in enumerate(steps) if PAIRED in step.roles), len(steps))
    still = (first_paired - 1 + len(steps)) // 2
    scene = Scene("Longer blocks, then pairs", [step.sentence for step in steps], still)
    _draw_indices(scene, steps, steps[first_paired - 1], good)
    _draw_errors(scene, np.array([step.errors for step in steps]))
    return scene


def _draw_indices(scene: Scene, steps: Sequence[Step], unpaired: Step, good: float) -> None:
    axes = ("Z on channel 1", _LEAST_Z, 1), ("Z on channel 2", _LEAST_Z, 1)
    panel = scene.panel(*axes, title="The indices", log="xy")
    thresholds = [good, _LEAST_Z], [_LEAST_Z, good], [good, 1], [1, good]
    panel.segments(*thresholds, "threshold", style=FAINT, dashed=True)

    moving = np.flatnonzero(steps[-1].roles == PAIRED)
    if len(moving):
        ends = np.full((2, len(steps), len(moving)), np.nan)
        for number, step in enumerate(steps):
            if PAIRED in step.roles:
                ends[:, number] = np.where(step.roles == PAIRED, step.z, np.nan)[:, moving]
        starts = unpaired.z[:, moving]
        panel.segments(starts[0], starts[1], ends[0], ends[1], "move on pairing", style=FAINT)

    across, up, roles = [], [], []
    for step in steps:
        is_shown = (step.z.min(axis=0) > _LEAST_Z) | (step.roles == PAIRED)
        across.append(step.z[0, is_shown])
        up.append(step.z[1, is_shown])
        roles.append(step.roles[is_shown])
    panel.dots(across, up, _NAMES, roles, size=5)


def _draw_errors(scene: Scene, errors: Floats) -> None:
    panel = scene.panel(
        ("the channel in use", 0.4, 2.6, {1: "channel 1", 2: "channel 2"}),
        ("errors per frame", 0, 1.1 * errors.max() or 1),
        title="The decoder's wrong decisions",
    )
    places = np.add.outer([1, 2], [-0.25, 0, 0.25]).ravel()
    names = {role: _NAMES[role] for role in _BARS}
    panel.bars(places, errors.reshape(len(errors), -1), names, style=_BARS * 2, width=0.22)

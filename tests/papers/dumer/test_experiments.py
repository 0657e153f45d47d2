import numpy as np
import pytest

from nearcap.channels import AWGN, BSC
from nearcap_papers.dumer import MultilevelPoint, PairCode, PairCodePoint
from nearcap_papers.dumer.gaussian import q_function
from nearcap_papers.dumer.importance import shift_towards_neighbours


def mean_and_error(samples):
    return samples.mean(), samples.std(ddof=1) / np.sqrt(len(samples))


def measured_ber(point, batches, output=0):
    rng, rates = np.random.default_rng(0), []
    for _ in range(batches):
        batch = point.run_batch(rng)
        weights = 1 if batch.weights is None else batch.weights
        bits = np.atleast_1d(batch.bits)[output]
        rates.append(np.atleast_2d(batch.errors)[output] * weights / bits)
    return mean_and_error(np.concatenate(rates))


def channel(m, db):
    return AWGN.from_ebn0(db, PairCode(m).rate)


# From a separate program, with its standard errors. It took the LLRs from (4), which are smaller
# than the true ones by the factor 1 - delta, a few per cent here.
@pytest.mark.parametrize(
    "db, frozen, rule, iterations, ber, error",
    [
        (-4, 0, "extrinsic", 30, 0.3773, 0.0017),
        (0, 0, "extrinsic", 4, 0.1196, 0.001),
        (0, 0, "extrinsic", 30, 0.06807, 0.0013),
        (0, 0, "simplified", 7, 0.1023, 0.001),
        (-4, 0.25, "extrinsic", 15, 0.1522, 0.001),
        (0, 0.5, "simplified", 15, 0.02654, 0.0004),
        (2, 0.75, "extrinsic", 15, 0.006437, 0.0003),
    ],
)
def test_simulation_matches_the_reference(db, frozen, rule, iterations, ber, error):
    ours, our_error = measured_ber(
        PairCodePoint(128, channel(128, db), frozen, rule, iterations), 8
    )
    assert ours == pytest.approx(ber, abs=4 * np.hypot(error, our_error))


@pytest.mark.parametrize(
    "rule, mean, variance", [("extrinsic", 2.17, 4.37), ("simplified", 2.93, 7.45)]
)
def test_only_the_simplified_rule_is_overconfident(rule, mean, variance):
    code = PairCode(1024)
    llr = channel(1024, -4).transmit(np.zeros((12, code.n), np.uint8), 0)
    beliefs = code.beliefs(llr, np.zeros(256), rule=rule, iterations=25)[:, 256:].astype(float)
    for samples, expected in [(beliefs.mean(axis=1), mean), (beliefs.var(axis=1), variance)]:
        ours, error = mean_and_error(samples)
        assert ours == pytest.approx(expected, abs=4 * error)


@pytest.mark.parametrize("output, ber, error", [(0, 0.00227, 0.00011), (2, 0.001647, 0.00008)])
def test_importance_sampling_matches_the_plain_reference(output, ber, error):
    point = PairCodePoint(128, channel(128, 4), importance=True, flips=True)
    ours, our_error = measured_ber(point, 10, output)
    assert ours == pytest.approx(ber, abs=4 * np.hypot(error, our_error))


@pytest.mark.parametrize("output", [0, 1, 2])
def test_importance_sampling_agrees_with_plain_sampling(output):
    plain, plain_error = measured_ber(PairCodePoint(12, channel(12, 2), flips=True), 8, output)
    point = PairCodePoint(12, channel(12, 2), importance=True, flips=True)
    weighted, weighted_error = measured_ber(point, 4, output)
    assert weighted == pytest.approx(plain, abs=4 * np.hypot(plain_error, weighted_error))


def test_weights_give_the_exact_probability_of_a_rare_event():
    code, noise, rng = PairCode(6), channel(6, 10), np.random.default_rng(0)
    words = code.encode(rng.integers(0, 2, (40000, 6)))
    llr = noise.transmit(words, rng)
    weights = shift_towards_neighbours(llr, words, 6, noise.sigma, rng)
    assert weights.max() <= 10 + 1e-9
    for neighbour in code.encode([[1, 1, 1, 1, 1, 1], [0, 0, 1, 0, 0, 0]]):
        ours, error = mean_and_error(weights * ((llr * (1.0 - 2.0 * words)) @ neighbour < 0))
        assert ours == pytest.approx(q_function(np.sqrt(6) / noise.sigma), abs=4 * error, rel=0)
        assert error < 0.1 * ours


def test_the_multilevel_code_is_below_1e_3_at_1_86_db():
    # A separate program with eight levels, the first of rate zero, just reaches 1e-3 here.
    point = MultilevelPoint.matched(1024, 4, 1.86)
    assert point.channel == AWGN.from_ebn0(1.86, point.code.k / 524800)
    assert point.code.k > 384  # that program's dimension
    ber, error = measured_ber(point, 18)
    assert ber + 2 * error < 1e-3


@pytest.mark.parametrize(
    "call, name",
    [
        (lambda: PairCodePoint(8, AWGN(1), frozen=0.99), "frozen"),
        (lambda: PairCodePoint(8, AWGN(1), frozen=-0.1), "frozen"),
        (lambda: PairCodePoint(8, AWGN(1), rule="layered"), "rule"),
        (lambda: PairCodePoint(8, BSC(0.1), importance=True), "channel"),
        (lambda: PairCodePoint(8, AWGN(1), flips="false"), "flips"),
        (lambda: MultilevelPoint(64, 2, 1.0, AWGN(1), anchor="no"), "anchor"),
        (lambda: MultilevelPoint(64, 3, 1.0, AWGN(1)), "m / levels"),
        (lambda: MultilevelPoint(64, 2, np.inf, AWGN(1)), "design_ebn0_db"),
    ],
)
def test_bad_arguments_are_named(call, name):
    with pytest.raises(ValueError, match=f"^{name} must"):
        call()

import numpy as np
import pytest
from scipy import stats

from tests.support import plain_paper_model as plain_model
from tests.support.models import (
    filtered_series,
    history,
    named_estimates,
    paper,
    posteriors,
    rebuild_every_step,
    shifting_returns,
)

FITTED = {"a": 1.15, "b": 3e-4, "delta0": 0.3, "delta1": 5.0, "hazard": 0.1}
VARIANTS = [
    {},
    FITTED,
    FITTED | {"leverage": 0.9},
    FITTED | {"duration_shape": 3.5},
    FITTED | {"duration_shape": 0.4, "leverage": -0.5, "feedback": 0.8},
]


@pytest.mark.parametrize("variant", VARIANTS)
def test_exact_filter_equals_enumeration_of_all_segmentations(variant):
    model, y = paper(support=None, **variant), shifting_returns(36)[25:]
    masses, log_evidence = plain_model.enumeration(y, model)
    np.testing.assert_allclose(list(posteriors(filtered_series(y, model))[-1].values()), masses, atol=1e-10)
    assert history(y, model).log_densities.sum() == pytest.approx(log_evidence, abs=1e-9)


@pytest.mark.parametrize("support", [1, 7, 8, 25, None])
@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.many_cases
def test_compiled_filter_equals_the_plain_recursion(variant, support):
    model, y = paper(support=support, **variant), shifting_returns(70)
    expected, path = plain_model.recursion(y, model), history(y, model)
    for t, (found, (masses, log_density)) in enumerate(
        zip(posteriors(filtered_series(y, model)), expected, strict=True), 1
    ):
        assert found == pytest.approx(masses, abs=1e-9)
        assert path.estimates.ages[t - 1] == t - max(masses, key=masses.get)
        assert path.log_densities[t - 1] == pytest.approx(log_density, abs=1e-9)
        recent = sum(mass for s, mass in masses.items() if s > 0 and t - s <= 21)
        assert path.estimates.p_recent[t - 1] == pytest.approx(recent, abs=1e-9)


def test_candidates_whose_weights_underflow_are_still_pruned_in_order():
    model, y = paper(b=1e-12, support=12), 1e-6 * np.random.default_rng(3).standard_normal(150)
    y[130] = 0.5
    for found, (masses, _) in zip(posteriors(filtered_series(y, model)), plain_model.recursion(y, model), strict=True):
        assert found == pytest.approx(masses, abs=1e-9)


@pytest.mark.parametrize("variant", VARIANTS)
def test_estimates_and_intervals_equal_the_regression(variant):
    model, y = paper(**variant), shifting_returns(100)
    path, g, t = history(y, model), plain_model.variance_factors(y, model), 99
    s = t - path.estimates.ages[-1]
    w, covariance, a, b = plain_model.regression(y, s, t, model, g)
    laws = {
        "mu": stats.t(2 * a, w[0], np.sqrt(b / a * covariance[0, 0])),
        "alpha": stats.t(2 * a, w[1], np.sqrt(b / a * covariance[1, 1])),
        "next_return": stats.t(*plain_model.predictive(y, s, t, model, g)),
    }
    found = {name: values[-1] for name, values in named_estimates(path.estimates).items()}
    for name, law in laws.items():
        assert [found[f"{name}_low"], found[name], found[f"{name}_high"]] == pytest.approx(law.ppf([0.025, 0.5, 0.975]))
    assert [found["sigma_low"], found["sigma_high"]] == pytest.approx(
        np.sqrt(stats.invgamma(a, scale=b).interval(0.95))
    )
    assert found["sigma"] == pytest.approx(np.sqrt(b / (a + 1)))
    assert path.estimates.volatilities[-1] == pytest.approx(np.sqrt(b / (a + 1) + w[0] ** 2))


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.many_cases
def test_the_volatility_before_passes_over_short_regimes_and_sets_the_chance_of_a_rise(variant):
    model, y = paper(**variant), shifting_returns(70)
    y[[12, 14, 33]] = 0.3, -0.9, 0.6
    steps, g = plain_model.recursion(y, model), plain_model.variance_factors(y, model)
    likeliest = [0, *(max(masses, key=masses.get) for masses, _ in steps)]

    def volatility(s, t):
        w, _, a, b = plain_model.regression(y, s, t, model, g)
        return np.sqrt(b / (a + 1) + w[0] ** 2)

    def before(s):
        while likeliest[s] > 0 and s - likeliest[s] < 5:
            s = likeliest[s]
        return volatility(likeliest[s], s) if s else np.nan

    assert any(0 < s - likeliest[s] < 5 for s in likeliest if likeliest[s])
    for found in (history(y, model).estimates, rebuild_every_step(filtered_series(y, model))[1]):
        for t, (masses, _) in enumerate(steps, 1):
            assert found.volatilities_before[t - 1] == pytest.approx(before(likeliest[t]), nan_ok=True)
            rising = [mass for s, mass in masses.items() if t - s <= 21 and volatility(s, t) > before(s)]
            assert found.p_rise[t - 1] == pytest.approx(sum(rising), abs=1e-9)


@pytest.mark.parametrize("support", [5, 30, None])
@pytest.mark.parametrize("variant", [{}, VARIANTS[-1]])
def test_resuming_equals_one_pass_to_the_bit(variant, support):
    model, y, filtered = paper(support=support, **variant), shifting_returns(120), None
    for stop in (0, 1, 2, 6, 7, 31, 32, 33, 119, 120):
        filtered = filtered_series(y[:stop], model, filtered)
    whole = filtered_series(y, model)
    np.testing.assert_array_equal(filtered.record, whole.record)


def test_a_rewritten_past_is_not_resumed():
    y, other = shifting_returns(80), shifting_returns(60, seed=1)
    resumed = filtered_series(y, paper(), filtered_series(other, paper()))
    np.testing.assert_array_equal(resumed.record.births, filtered_series(y, paper()).record.births)


@pytest.mark.parametrize("shape", [1.0, 0.5, 2.0])
def test_a_regime_ten_thousand_days_old_is_found_whole(shape):
    path = history(0.02 * np.random.default_rng(0).standard_normal(10_002), paper(duration_shape=shape, hazard=0.002))
    assert path.estimates.ages[-1] == 10_001
    assert np.isfinite(path.log_densities).all()


def test_extreme_settings_give_finite_posteriors():
    rng = np.random.default_rng(0)
    ranges = {
        "a": (1e-9, 1e4),
        "b": (1e-16, 1e4),
        "delta0": (1e-6, 1e4),
        "delta1": (1e-6, 1e4),
        "hazard": (1e-9, 0.999),
    }
    ranges |= {"duration_shape": (0.01, 100), "leverage": (-5, 5), "feedback": (0, 1.5)}
    y = np.concatenate([np.zeros(30), shifting_returns(40), [4.6, -4.6], np.full(30, 0.01)])
    for _ in range(60):
        model = paper(support=10, **{name: float(rng.choice(ends)) for name, ends in ranges.items()})
        assert sum(posteriors(filtered_series(y, model))[-1].values()) == pytest.approx(1), model
        assert np.isfinite(list(named_estimates(history(y, model).estimates).values())).all(), model

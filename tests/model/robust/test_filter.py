from collections import deque

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from tests.support import plain_robust_model as plain
from tests.support.models import (
    filtered_series,
    history,
    named_estimates,
    posteriors,
    rebuild_every_step,
    robust,
    shifting_returns,
)
from volcp_tui.model.calibration import fit
from volcp_tui.model.catalogue import model_for
from volcp_tui.model.interface import Observations

VARIANTS = [
    {},
    {"hazard": 0.2, "change_size": 0.25, "change_bias": -0.1},
    {"hazard": 0.03, "leverage": 0.8, "feedback": 1.1},
]
MASS_LEFT_OUT = 1e-6


def with_zeros(count):
    y = shifting_returns(count)
    y[[0, 1, 2, 9, *range(40, 47)]] = 0
    return y


def assert_same_masses(found, expected):
    """The scan stops short of the oldest changes once next to no mass is left."""
    assert found.keys() <= expected.keys()
    assert {change: found.get(change, 0) for change in expected} == pytest.approx(expected, abs=MASS_LEFT_OUT)


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_filter_equals_enumeration_of_all_segmentations(variant):
    model, y = robust(**variant), shifting_returns(36)[25:]
    masses, _, log_evidence = plain.enumeration(y, model)
    _, _, log_evidence_of_first = plain.enumeration(y[:1], model)
    assert_same_masses(posteriors(filtered_series(y, model))[-1], dict(enumerate(masses)))
    assert history(y, model).log_densities.sum() == pytest.approx(log_evidence - log_evidence_of_first, abs=1e-9)


@pytest.mark.parametrize("y", [shifting_returns(140), with_zeros(70)], ids=["moving", "zeros"])
@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.many_cases
def test_every_step_equals_the_plain_forward_pass(variant, y):
    model = robust(**variant)
    steps, found = plain.recursion(y, model), history(y, model)
    filtered = filtered_series(y, model)
    for t, masses in enumerate(posteriors(filtered), 1):
        expected = steps[t].masses
        assert_same_masses(masses, expected)
        assert found.estimates.ages[t - 1] == t - max(expected, key=expected.get)
        assert found.log_densities[t - 1] == pytest.approx(steps[t].log_density, abs=1e-9)
        recent = [change for change in expected if change > 0 and t - change <= 21]
        assert found.estimates.p_recent[t - 1] == pytest.approx(sum(map(expected.get, recent)), abs=1e-9)
        heights = {change: (plain.LOG_SCALES - steps[change].mean_log_scale) / np.log(10) * 24 for change in recent}
        rising = sum(steps[t].joint[change] @ np.clip(heights[change] + 0.5, 0, 1) for change in recent)
        assert found.estimates.p_rise[t - 1] == pytest.approx(rising, abs=1e-9)
    rebuilt = named_estimates(rebuild_every_step(filtered)[1])
    np.testing.assert_equal(rebuilt, named_estimates(found.estimates))


@pytest.mark.parametrize("y", [shifting_returns(140), with_zeros(70)], ids=["moving", "zeros"])
@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.many_cases
def test_with_peers_every_step_equals_the_plain_forward_pass(variant, y):
    model = robust(**variant, peers=True)
    surges = np.random.default_rng(1).integers(-2048, 4096, len(y))
    observations = Observations(y, peer_surges=surges)
    steps, found = plain.recursion(y, model, surges=surges / 4096), model_for(model).history(observations)
    resumed = model_for(model).filter(observations, model_for(model).filter(observations.up_to(35)))
    for t, masses in enumerate(posteriors(resumed), 1):
        expected = steps[t].masses
        assert_same_masses(masses, expected)
        assert found.log_densities[t - 1] == pytest.approx(steps[t].log_density, abs=1e-9)
        recent = [change for change in expected if change > 0 and t - change <= 21]
        assert found.estimates.p_recent[t - 1] == pytest.approx(sum(map(expected.get, recent)), abs=1e-9)
        heights = {change: (plain.LOG_SCALES - steps[change].mean_log_scale) / np.log(10) * 24 for change in recent}
        rising = sum(steps[t].joint[change] @ np.clip(heights[change] + 0.5, 0, 1) for change in recent)
        assert found.estimates.p_rise[t - 1] == pytest.approx(rising, abs=1e-9)


@pytest.mark.parametrize("t", [33, 48, 69])
@pytest.mark.parametrize("variant", VARIANTS)
def test_volatility_and_the_forecast_average_over_changes(variant, t):
    model, y = robust(**variant), with_zeros(70)[: t + 1]
    steps, estimates = plain.recursion(y, model), history(y, model).estimates
    found = {name: values[-1] for name, values in named_estimates(estimates).items()}
    g = plain.variance_factors(y, model)
    to_sigma = np.sqrt(5 / 3 * g[1:] * pd.Series(y != 0).ewm(alpha=0.01).mean().to_numpy())

    assert found["sigma"] == estimates.volatilities[-1] == pytest.approx(np.exp(steps[t].mean_log_scale) * to_sigma[t])
    change = t - estimates.ages[-1]
    before = np.exp(steps[change].mean_log_scale) * to_sigma[change] if change else np.nan
    assert estimates.volatilities_before[-1] == pytest.approx(before, nan_ok=True)
    upper_edges = plain.LOG_SCALES + np.log(10) / 48
    interval = np.exp(np.interp([0.025, 0.975], steps[t].states.cumsum(), upper_edges)) * to_sigma[t]
    assert [found["sigma_low"], found["sigma_high"]] == pytest.approx(interval)

    mixture = (1 - model.hazard) * steps[t].states + model.hazard * steps[t].new_states
    for coverage in (0.5, 0.95, 0.999):

        def excess(size, coverage=coverage):
            return 2 * mixture @ stats.t.sf(size, 5, scale=plain.SCALES * np.sqrt(g[-1])) - (1 - coverage)

        assert estimates.next_margins(coverage)[-1] == pytest.approx(optimize.brentq(excess, 0, 100), rel=1e-4)
    assert estimates.next_scales()[-1] == pytest.approx(np.exp(steps[t].mean_log_scale) * np.sqrt(g[-1]))


@pytest.mark.slow
def test_a_scan_over_thousands_of_days_keeps_the_narrow_peak_of_the_state():
    y = 0.0137 * np.random.default_rng(0).standard_t(5, 1500)
    (last,) = deque(plain.forward_pass(y, robust()), maxlen=1)
    assert_same_masses(posteriors(filtered_series(y, robust()))[-1], last.masses)


@pytest.mark.parametrize("variant", VARIANTS)
def test_resuming_equals_one_pass_to_the_bit(variant):
    model, y, filtered = robust(**variant), with_zeros(300), None
    for stop in (0, 1, 2, 6, 41, 127, 128, 129, 130, 299, 300):
        filtered = filtered_series(y[:stop], model, filtered)
        filtered.recent_changes()
    whole = filtered_series(y, model)
    np.testing.assert_equal(filtered.record, whole.record)
    np.testing.assert_equal(filtered.recent_changes(), whole.recent_changes())


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_short_cut_to_recent_changes_misses_none(variant):
    rng = np.random.default_rng(2)
    for _ in range(5):
        y = np.repeat(rng.lognormal(-4, 0.5, 10), 150) * rng.standard_t(4, 1500) * (rng.random(1500) > 0.05)
        estimates, steps = history(y, robust(**variant)).estimates, np.arange(1, 1500)
        is_recent = estimates.p_recent >= 0.5
        has_risen = estimates.p_rise > estimates.p_recent / 2
        assert is_recent.any()
        found = filtered_series(y, robust(**variant)).recent_changes()
        np.testing.assert_equal(found, (steps[is_recent], has_risen[is_recent]))


@pytest.mark.parametrize("factor", [100, 0.01, 7.3])
@pytest.mark.parametrize("variant", [{}, VARIANTS[-1]])
def test_the_unit_of_the_returns_does_not_matter(variant, factor):
    y = shifting_returns(600)
    usual, scaled = (history(returns, robust(**variant)).estimates for returns in (y, factor * y))
    np.testing.assert_allclose(scaled.p_recent[50:], usual.p_recent[50:], atol=0.02)
    np.testing.assert_allclose(scaled.volatilities[50:], factor * usual.volatilities[50:], rtol=0.02)


def calm(count, sigma=0.02):
    return sigma * np.random.default_rng(1).standard_normal(count)


def penny_ticks():
    return np.diff(np.log(np.round(0.2 * np.exp(calm(600, 0.01).cumsum()), 2)))


@pytest.mark.parametrize(
    ("y", "low", "high"),
    [
        (np.zeros(300), 0, 0),
        (np.concatenate([calm(200), np.zeros(1000)]), 1e-9, 0.001),
        (np.concatenate([calm(200), np.zeros(30), calm(30)]), 0.015, 0.025),
        (np.concatenate([calm(200), 1e-16 * np.sign(calm(30)), calm(30)]), 0.015, 0.025),
        (np.concatenate([calm(200), [4.6, -4.6], calm(60)]), 0.015, 0.025),
        (np.concatenate([calm(500, 2e-5), calm(60)]), 0.015, 0.025),
        (penny_ticks(), penny_ticks()[-250:].std() / 1.5, penny_ticks()[-250:].std() * 1.5),
        (calm(200, 1e-10), 0, 2e-7),
        (calm(200, 1e4), 100, 200),
    ],
    ids=["constant", "pegged", "frozen", "rounding", "spike", "floated", "ticks", "below", "above"],
)
def test_odd_prices_give_finite_and_sensible_figures(y, low, high):
    found = history(y, robust())
    assert np.isfinite([*named_estimates(found.estimates).values(), found.log_densities]).all()
    assert low <= found.estimates.volatilities[-1] <= high
    assert found.estimates.p_recent[-1] < 0.2
    assert sum(posteriors(filtered_series(y, robust()))[-1].values()) == pytest.approx(1)


def test_extreme_settings_give_finite_posteriors():
    rng = np.random.default_rng(0)
    ranges = {"hazard": (1e-9, 0.999), "change_size": (0.05, 5), "change_bias": (-2, 2)}
    ranges |= {"leverage": (-5, 5), "feedback": (0, 1.5)}
    y = np.concatenate([np.zeros(30), shifting_returns(40), [4.6, -4.6], np.full(30, 1e-9), [90], np.full(30, 0.01)])
    for _ in range(40):
        model = robust(**{name: float(rng.choice(ends)) for name, ends in ranges.items()})
        assert sum(posteriors(filtered_series(y, model))[-1].values()) == pytest.approx(1), model
        assert np.isfinite(list(named_estimates(history(y, model).estimates).values())).all(), model


def test_fitting_recovers_the_hazard_and_the_leverage_of_simulated_data():
    rng, series = np.random.default_rng(0), []
    for _ in range(12):
        y, mean, square, scale = np.zeros(2500), 0.0, 0.0, 0.01
        for t in range(len(y)):
            if rng.random() < 0.01:
                scale = np.sqrt(scale * 0.01) * np.exp(0.8 * rng.standard_t(5))
            trend = mean / np.sqrt(square) if t else 0.0
            y[t] = scale * np.exp(-0.8 * trend / 2) * rng.standard_t(5)
            mean, square = 0.93 * mean + 0.07 * y[t], 0.93 * square + 0.07 * y[t] ** 2
        series.append(y)
    fitted = fit([*map(Observations, series)], robust(), ["hazard", "change_size", "change_bias", "leverage"])
    assert (fitted.hazard, fitted.change_size, fitted.leverage) == pytest.approx((0.01, 0.8, 0.8), rel=0.2)
    assert abs(fitted.change_bias) < 0.15

"""The outlook and the next day's tail, against docs/outlook.md written plainly."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from tests.support import plain_peers
from tests.support.bars import shifting_bars, simulated_bars, write_bars
from tests.support.cli import volcp
from tests.support.prices import crisis_prices
from volcp_tui import Replay
from volcp_tui.model.interface import SURGE_UNIT

BARS = shifting_bars()
COLUMNS = ["outlook", "outlook_low", "outlook_high", "var_99", "es_99"]
# The month's weights and the day's, as the benchmark's `outlook` section fits them.
FITTED = {
    "closes": (
        (0.02, 0.04, 0.6, 0.27, 0.64, 0.34, 0.14, 0.3, 0.17, 0.0, 0.0),
        (0.08, 0.19, 0.5, 0.24, 0.54, 0.45, 0.23, 0.33, -0.13, 0.0, 0.0),
    ),
    "closes, peers": (
        (0.02, -0.09, 0.7, 0.37, 0.45, 0.36, 0.08, 0.27, 0.2, 0.25, 0.04),
        (0.09, 0.0, 0.57, 0.36, 0.48, 0.44, 0.19, 0.34, -0.12, 0.15, 0.32),
    ),
    "ranges": (
        (0.11, 0.04, 0.69, 0.12, 0.39, 0.32, 0.14, 0.25, 0.19, 0.0, 0.0),
        (0.34, 0.05, 0.57, 0.01, 0.36, 0.34, 0.23, 0.28, -0.11, 0.0, 0.0),
    ),
    "ranges, peers": (
        (0.05, -0.03, 0.8, 0.14, 0.34, 0.3, 0.12, 0.24, 0.2, 0.43, -0.21),
        (0.33, -0.16, 0.73, 0.08, 0.32, 0.33, 0.19, 0.28, -0.1, 0.27, 0.11),
    ),
}


def figures(closes, **settings):
    return Replay.from_prices(closes.rename("X"), **settings).history("X")[COLUMNS]


def mean(values, half_life):
    return values.ewm(halflife=half_life).mean()


def plain_caps(sizes):
    caps, capped = [np.inf], []
    for size in sizes:
        capped.append(min(size, caps[-1]))
        caps.append(15 * mean(pd.Series(capped), 22).iloc[-1])
    return caps[:-1]


def plain_leverage(trend, sizes):
    surprises = np.log((sizes / mean(sizes, 22).shift()).clip(0.2, 5)).fillna(0)
    surprises -= mean(surprises, 500)
    before = trend.shift(fill_value=0)
    correlations = mean(before * surprises, 2000) / np.sqrt(mean(before**2, 2000) * mean(surprises**2, 2000))
    days = np.arange(len(trend))
    return np.tanh(correlations.fillna(0) * days / (days + 250) / 0.04)


def plain_forecast(returns, sizes, weights, surges=0):
    caps = plain_caps(sizes)
    means = {each: mean(sizes.clip(upper=caps) if each >= 100 else sizes, each) for each in (1, 5, 22, 100, 500)}
    logs = {each: np.log((means[each] + 0.05 * means[100]) / 1.05) for each in means}
    trend = mean(returns, 10) / np.sqrt(mean(returns**2, 10))
    swing = (logs[5] - logs[100]).abs().clip(upper=1) ** 2
    tails = np.log(np.sqrt(mean(returns.abs().clip(upper=caps) ** 2, 500)) / means[500])
    surges = pd.Series(surges, returns.index)
    terms = [*(logs[each] - logs[500] for each in (1, 5, 22, 100)), trend * plain_leverage(trend, sizes)]
    terms += [trend.abs(), swing, tails, 1, surges, mean(surges, 5)]
    return np.exp(logs[500] + sum(weight * term for weight, term in zip(weights, terms, strict=True)))


def plain_sizes(bars, uses_ranges):
    before = bars.Close.shift()
    returns = np.log(bars.Close / before)[1:]
    sizes = returns.abs()
    if not uses_ranges:
        return returns, sizes
    ranges = np.log(np.maximum(bars.High, before) / np.minimum(bars.Low, before))[1:]
    ratios = sizes.ewm(halflife=250, min_periods=20).mean() / ranges.ewm(halflife=250).mean()
    return returns, (ranges * ratios.shift()).fillna(sizes)


@pytest.mark.parametrize("uses_ranges", [False, True])
def test_it_equals_the_plain_formulas(uses_ranges):
    returns, sizes = plain_sizes(BARS, uses_ranges)
    weights = FITTED["ranges" if uses_ranges else "closes"]
    month, day = (plain_forecast(returns, sizes, each)[20:] for each in weights)
    found = figures(BARS.Close, highs=BARS.High, lows=BARS.Low, model="robust", ranges=uses_ranges)
    assert found[:19].isna().all(axis=None)
    assert found[19:].notna().all(axis=None)
    np.testing.assert_allclose(found[COLUMNS[:3]][19:], np.outer(month * 252**0.5, [1, 0.61, 1.32]), rtol=1e-5)
    tomorrow = stats.t(5.5, scale=day.iloc[-1])
    shortfall = tomorrow.expect(lambda y: 1 - np.exp(y), ub=tomorrow.ppf(0.01), conditional=True)
    assert found.iloc[-1, 3:].tolist() == pytest.approx([1 - np.exp(tomorrow.ppf(0.01)), shortfall], rel=1e-4)


@pytest.mark.parametrize("uses_ranges", [False, True])
def test_with_peers_it_equals_the_plain_formulas_too(uses_ranges):
    closes = crisis_prices()
    highs, lows = closes * 1.01, closes / 1.01
    replay = Replay.from_prices(closes, highs=highs, lows=lows, model="robust", peers=True, ranges=uses_ranges)
    bars = pd.DataFrame({"Close": closes.BANK0, "High": highs.BANK0, "Low": lows.BANK0})
    returns, sizes = plain_sizes(bars, uses_ranges)
    # The plain method of peers knows only closes. The surges from ranges are the input here, and not what is tested.
    surges = replay._market.peers.surges[0] * SURGE_UNIT if uses_ranges else plain_peers.surges(closes).BANK0
    weights = FITTED["ranges, peers" if uses_ranges else "closes, peers"]
    month, day = (plain_forecast(returns, sizes, each, surges)["2021":] for each in weights)
    found = replay.history("BANK0")["2021":]
    np.testing.assert_allclose(found.outlook, month * 252**0.5, rtol=1e-3)
    np.testing.assert_allclose(found.var_99, 1 - np.exp(day * stats.t.ppf(0.01, 5.5)), rtol=1e-3)


def test_a_price_and_its_inverse_have_the_same_outlook(sample):
    rates = pd.DataFrame({name: sample.history(name).price for name in ("JPY", "HUF", "PLN", "CZK", "USD")})
    for peers in (False, True):
        straight, inverse = (Replay.from_prices(each, model="robust", peers=peers) for each in (rates, 1 / rates))
        np.testing.assert_allclose(inverse.history("HUF").outlook, straight.history("HUF").outlook, rtol=1e-5)


def test_one_giant_move_is_forgotten_within_two_years():
    closes = simulated_bars(1300).Close
    misprinted = closes.mask(np.arange(1300) == 700, closes / 100)
    expected = figures(closes)[-100:]
    np.testing.assert_allclose(figures(misprinted)[-100:], expected, rtol=0.15)


def test_it_rests_on_no_model_unit_or_later_row(prices):
    expected = figures(prices.A00)
    for settings in ({"model": "robust", "ranges": True}, {"relative": True}):
        replay = Replay.from_prices(prices, **settings)
        assert replay.history("A00")[COLUMNS].equals(expected)
        assert replay.at(prices.index[345]).tickers.loc["A00", COLUMNS].tolist() == expected.iloc[343].tolist()
    assert figures(prices.A00[:100]).equals(expected[:98])
    np.testing.assert_allclose(10 * figures(prices.A00**0.1).outlook, expected.outlook, rtol=1e-6)


def test_a_level_has_its_own_units_and_no_favoured_direction():
    spread = np.log(BARS.Close) - 4
    found = figures(spread, values="levels")
    np.testing.assert_allclose(figures(-100 * spread, values="levels"), 100 * found, rtol=1e-6)


@pytest.mark.parametrize(("step", "periods"), [("B", 252), ("D", 365), ("W-FRI", 52)])
def test_steady_prices_get_about_their_own_volatility(step, periods):
    dates = pd.date_range("2000-01-03", periods=900, freq=step)
    typical = figures(simulated_bars(index=dates, sigmas=0.3 / periods**0.5).Close).median()
    assert typical.outlook == pytest.approx(0.3, rel=0.15)
    assert typical.var_99 == pytest.approx(2.33 * 0.3 / max(periods, 252) ** 0.5, rel=0.25)


def test_a_frozen_price_fades_to_nothing():
    assert (figures(BARS.Close * 0 + 5)[19:] == 0).all(axis=None)
    frozen = BARS.Close.where(np.arange(len(BARS)) < 100).ffill()
    outlooks = figures(frozen).outlook
    assert outlooks[110:].is_monotonic_decreasing
    assert 0 < outlooks.iloc[-1] < outlooks.iloc[97] / 10


def test_a_call_gives_the_outlook_and_that_days_move(tmp_path):
    path = write_bars(tmp_path / "x.csv", BARS)
    replay = Replay.from_path(path, model="robust")
    call = replay.changes("2024").query("kind == 'likely'").iloc[0]
    assert call.outlook == replay.history("X").outlook[call.date]
    words = f"next month {call.outlook:.0%}, that day {np.expm1(call.log_return):+.1%}"
    for style in ("table", "markdown"):
        assert words in volcp("changes", path, "--model", "robust", "--since", "2024", "--format", style).out


def test_the_score_sets_it_beside_riskmetrics(tmp_path):
    closes = simulated_bars(900, sigmas=np.where(np.arange(900) % 300 < 200, 0.01, 0.03)).Close
    start = closes.index[400]
    path = write_bars(tmp_path / "x.csv", closes)
    found = volcp("score", path, "--start", start.date(), "--format", "json").json["outlook"]
    returns = np.log(closes).diff()
    days = (
        figures(closes)
        .assign(
            realised=(returns**2).rolling(21).mean().shift(-21) * 252,
            riskmetrics=(returns**2).ewm(alpha=0.06).mean() * 252,
            tomorrow=returns.shift(-1),
        )[closes.index[399] :]
        .dropna()
    )
    ratios = {"loss": days.realised / days.outlook**2, "riskmetrics_loss": days.realised / days.riskmetrics}
    assert found == pytest.approx(
        {
            "days": len(days),
            **{name: np.mean(ratio - np.log(ratio) - 1) for name, ratio in ratios.items()},
            "within_interval": np.sqrt(days.realised).between(days.outlook_low, days.outlook_high).mean(),
            "beyond_var": (-np.expm1(days.tomorrow) > days.var_99).mean(),
            "riskmetrics_beyond_var": (days.tomorrow < stats.norm.ppf(0.01) * np.sqrt(days.riskmetrics / 252)).mean(),
        }
    )
    assert f"{found['riskmetrics_loss']:.3f}" in volcp("score", path, "--start", start.date()).out.splitlines()[-1]


@pytest.mark.parametrize(
    ("uses_ranges", "peers", "most"),
    [(False, False, 0.83), (True, False, 0.78), (False, True, 0.78), (True, True, 0.75)],
)
def test_on_real_shares(sp500_path, complete, uses_ranges, peers, most):
    replay = Replay.from_path(sp500_path, tickers=complete, model="robust", ranges=uses_ranges, peers=peers)
    found = replay.score("2006").outlook
    assert found["loss"] <= most * found["riskmetrics_loss"]
    assert (0.008 <= found["beyond_var"] <= 0.012, 0.77 <= found["within_interval"] <= 0.83) == (True, True)

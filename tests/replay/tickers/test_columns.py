"""The ticker columns that do not come straight from a model, against calculations by hand."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from tests.support import plain_paper_model as plain_model
from volcp_tui import Replay
from volcp_tui.settings.values import ModelSettings

NEW_COLUMNS = ["p_rise", "log_return", "surprise", "is_jump", "realised_vol", "suspect", "is_level"]


@pytest.fixture
def crash():
    returns = 0.015 * np.random.default_rng(0).standard_normal(120)
    returns[100:102] = -0.11
    return pd.DataFrame({"X": 100 * np.exp(returns.cumsum())}, pd.bdate_range("2020-01-01", periods=120))


@pytest.mark.parametrize("model", ["paper", "robust"])
def test_a_crash_is_a_jump_and_never_reads_as_calm(crash, model):
    history = Replay.from_prices(crash, model=model).history("X")
    days = history.loc[crash.index[100:102]]
    assert days.is_jump.iloc[0]
    assert days.surprise.iloc[0] < -5
    assert (days.vol > history.vol[crash.index[99]]).all()
    assert not (days.vol < days.vol_before).any()
    assert days.p_rise.tolist() == pytest.approx(days.p_recent.tolist(), rel=0.05)


@pytest.mark.parametrize("model", ["paper", "robust"])
def test_the_return_and_the_realised_volatility(crash, model):
    replay = Replay.from_prices(crash, model=model)
    history, returns = replay.history("X"), np.log(crash.X).diff()
    np.testing.assert_allclose(history.log_return, returns[2:])
    np.testing.assert_allclose(history.realised_vol, returns.rolling(21).std()[2:] * 252**0.5)
    assert replay.at().tickers.columns[-19:-9].tolist() == ["cluster", *NEW_COLUMNS, "is_stale", "last_date"]
    assert (np.isnan(history.surprise.iloc[0]), history.is_jump.iloc[0]) == (True, False)


def test_surprise_and_jumps_are_measured_against_the_day_befores_forecast(crash):
    model, y = ModelSettings(), np.diff(np.log(crash.X.to_numpy()))
    history, g = Replay.from_prices(crash).history("X"), np.ones(len(y) + 1)
    for t in range(2, len(y)):
        degrees, centre, scale = plain_model.predictive(y, t - 1 - history.age.iloc[t - 2], t - 1, model, g)
        assert history.surprise.iloc[t - 1] == pytest.approx(y[t] / scale)
        assert history.is_jump.iloc[t - 1] == (2 * stats.t.sf(abs(y[t] - centre) / scale, degrees) < 0.001)


def test_the_robust_model_has_no_mu_or_alpha(crash):
    tickers = Replay.from_prices(crash, model="robust").at().tickers
    assert tickers.columns.equals(Replay.from_prices(crash).at().tickers.columns)
    assert tickers.filter(regex="mu|alpha").isna().all(axis=None)

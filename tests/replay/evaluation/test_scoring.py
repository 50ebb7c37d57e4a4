import numpy as np
import pytest
from scipy import stats

from tests.support import plain_paper_model as plain_model
from volcp_tui import InputError, Replay
from volcp_tui.settings.values import ModelSettings


def test_score_and_coverage_equal_the_plain_models(prices):
    frame, model = prices[["C00"]][130:200], ModelSettings(support=15, leverage=0.6)
    y = np.diff(np.log(frame.C00.to_numpy()))
    steps, g = plain_model.recursion(y, model), plain_model.variance_factors(y, model)
    scored = range(19, len(y))
    levels = []
    for t in scored:
        masses = steps[t - 2][0]
        levels.append(stats.t.cdf(y[t], *plain_model.predictive(y, max(masses, key=masses.get), t - 1, model, g)))
    score = Replay.from_prices(frame, support=15, leverage=0.6).score(frame.index[20])
    assert score.days == len(scored)
    assert score.log_score == pytest.approx(np.mean([steps[t - 1][1] for t in scored]), abs=1e-9)
    assert score.coverage == pytest.approx(
        {p: np.mean(np.abs(np.array(levels) - 0.5) <= p / 200) for p in (50, 80, 95, 99)}
    )


@pytest.mark.slow
def test_calibration_sees_nothing_after_its_date(prices):
    date = prices.index[250]
    whole, cut_short = Replay.from_prices(prices).calibrate(date), Replay.from_prices(prices[:date]).calibrate()
    assert whole.values == cut_short.values
    assert whole.values["fitted_until"] == date.date()
    assert whole.after.log_score > whole.before.log_score


def test_nothing_to_score_or_fit_is_an_error(prices):
    with pytest.raises(InputError, match="no returns to score"):
        Replay.from_prices(prices).score("2030")
    with pytest.raises(InputError, match="at least 50 returns"):
        Replay.from_prices(prices).calibrate("2020-01-03")


@pytest.mark.parametrize("model", ["paper", "robust"])
@pytest.mark.many_cases
def test_the_feeds_own_calls_are_judged_by_the_month_after_each(model):
    replay = Replay.from_path(tickers="USD,GBP,JPY,AUD,CHF", model=model)
    score = replay.score("2005", "2015")
    changes = replay.changes("2005", "2015")
    sizes = {ticker: replay.history(ticker).log_return.abs()[:"2015"] for ticker in replay.tickers}
    for kind in ("possible", "likely"):
        factors = []
        for call in changes[changes.kind == kind].itertuples():
            own = sizes[call.ticker]
            before, after = own[: call.date][-84:-21], own[call.date :][1:]
            if len(after) > 22:
                factor = after[:21].nsmallest(20).mean() / before.nsmallest(60).mean()
                factors.append(factor if call.vol > call.vol_before else 1 / factor)
        factors = np.array(factors)
        assert len(factors) > 10
        assert score.calls[kind] == pytest.approx(
            {
                "count": len(factors),
                "per_year": len(factors) / score.alarms * score.alarms_per_year,
                "borne_out": np.mean(factors >= 1.25),
                "wrong_way": np.mean(factors < 1),
            }
        )

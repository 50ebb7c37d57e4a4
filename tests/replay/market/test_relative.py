import numpy as np
import pandas as pd
import pytest

from tests.support.cli import volcp
from tests.support.prices import write_directory
from volcp_tui import InputError, Replay


@pytest.fixture
def crisis():
    """Everyone's volatility triples on day 382 of 400, and that of the three banks grows twelvefold."""
    rng = np.random.default_rng(0)
    names = [*(f"BANK{n}" for n in range(3)), *(f"T{n:02}" for n in range(27))]
    sigmas = np.full((400, 30), 0.015)
    sigmas[382:] *= [12] * 3 + [3] * 27
    returns = sigmas * rng.standard_normal(sigmas.shape)
    return pd.DataFrame(100 * np.exp(returns.cumsum(axis=0)), pd.bdate_range("2020-01-01", periods=400), names)


@pytest.mark.parametrize("model", ["paper", "robust"])
def test_only_changes_beyond_the_market_remain(crisis, model):
    plain = Replay.from_prices(crisis, model=model)
    changed = [
        replay.at().tickers.query("p_recent > 0.5").index for replay in (plain, plain.with_settings(relative=True))
    ]
    assert len(changed[0]) > len(crisis.columns) * 3 / 4
    assert changed[1].tolist() == ["BANK0", "BANK1", "BANK2"]


def test_it_equals_the_plain_model_on_returns_divided_by_hand(crisis):
    returns = np.log(crisis).diff()[1:]
    usual = returns.abs().ewm(halflife=500, min_periods=20).mean().shift()
    medians = (returns.abs() / usual).median(axis=1).dropna() / 0.766
    market = pd.Series([1.0, *medians]).ewm(halflife=3).mean()[1:].set_axis(medians.index)
    market = market.reindex(returns.index, fill_value=1.0)
    by_hand = Replay.from_prices(returns.div(market, axis=0), values="log-returns").history("T00")
    found = Replay.from_prices(crisis, relative=True).history("T00")
    np.testing.assert_allclose(found[["p_recent", "vol"]], by_hand[["p_recent", "vol"]], atol=1e-6)
    np.testing.assert_allclose(found.next_return_high, by_hand.next_return_high * market[1:], rtol=1e-5)
    np.testing.assert_allclose(found.log_return, returns.T00[1:])


def test_rows_that_arrive_ticker_by_ticker_end_as_a_fresh_start_does(crisis):
    replay = Replay.from_prices(crisis[:-1], model="robust", relative=True)
    replay.append(crisis.iloc[-1:, :12]).append(crisis.iloc[-1:, 12:])
    fresh = Replay.from_prices(crisis, model="robust", relative=True)
    pd.testing.assert_frame_equal(replay.at().tickers, fresh.at().tickers)


def test_it_is_refused_below_ten_tickers(crisis):
    assert len(Replay.from_prices(crisis.iloc[:, :10], relative=True).tickers) == 10
    with pytest.raises(InputError, match="relative: a market takes at least 10 tickers, and this has 9"):
        Replay.from_prices(crisis.iloc[:, :9], relative=True)


def test_the_commands_say_so_and_a_flag_switches_it_off(crisis, tmp_path):
    write_directory(tmp_path, crisis)
    (tmp_path / "volcp.toml").write_text("relative = true")
    for command in ("snapshot", "events", "score"):
        assert "relative to the market" in volcp(command, tmp_path).out.splitlines()[0]
    assert volcp("snapshot", tmp_path, "--no-relative", "--format", "json").json["settings"]["relative"] is False


@pytest.mark.slow
def test_a_history_and_the_snapshots_mark_the_same_jumps():
    replay = Replay.from_path(relative=True)
    in_histories = pd.DataFrame(
        {ticker: replay.history(ticker).is_jump["2008-10":"2008-10"] for ticker in replay.tickers}
    )
    assert in_histories.eq(True).to_numpy().sum() > 10
    for date, marked in in_histories.iterrows():
        tickers = replay.at(date).tickers
        assert set(tickers.index[tickers.is_jump & (tickers.last_date == date)]) == set(marked.index[marked.eq(True)])

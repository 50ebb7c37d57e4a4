"""What the commands say of the portfolio as a whole: its news, its zone, its crises and a trial."""

import json

import numpy as np
import pandas as pd
import pytest

from tests.support.cli import volcp
from tests.support.prices import RUN_DAY, crisis_prices, write_directory, write_files
from volcp_tui import Replay

BANKS = "ticker,value\nBANK0,5000\nBANK1,3000\nLONE0,-1000\n"


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(write_files(tmp_path, {"book.csv": BANKS}))
    write_directory(tmp_path / "prices", crisis_prices())
    return lambda command, *flags: volcp(command, "prices", "--model", "robust", "--holdings", "book.csv", *flags)


def told(run, date, *flags):
    found = run("changes", "--date", date, "--format", "json", *flags).json["book_changes"]
    return [(each["date"], each["kind"]) for each in found]


def morning(run, date):
    return told(run, date, "--state", "state.json")


def test_the_news_is_what_the_figures_of_each_day_say(run):
    replay = Replay.from_path("prices", model="robust", holdings="book.csv")
    books = pd.DataFrame({str(day.date()): replay.risk(date=day).book for day in pd.bdate_range(RUN_DAY, "2021-07")}).T
    signs = {
        "breach": books.index[books.breach.astype(bool)],
        "regime": books.index[books.p_recent >= 0.5][:1],
        "surge": books.index[books.outlook >= 1.5 * books.outlook_week_ago][:1],
    }
    assert all(map(len, signs.values()))
    expected = sorted((date, kind) for kind, dates in signs.items() for date in dates)
    assert told(run, "2021-07-01", "--since", "2021-06-11") == expected
    headline = run("changes", "--date", "2021-07-01", "--since", "2021-06-11").out.splitlines()[1]
    assert all(f"Jun {date[-2:]}" in headline.partition(". ")[0] for date in signs["breach"])


def test_a_breach_alone_is_told_first_and_breaks_no_row(run):
    quiet = ("changes", "--date", RUN_DAY, "--watch", "LONE1", "--exit-code")
    result = run(*quiet)
    _, headline, _ = result.out.splitlines()
    loss = -run("risk", "--date", RUN_DAY, "--format", "json").json["book"]["day_return"]
    assert result.code == 3
    assert headline.startswith(f"Your book lost {100 * loss:.1f}% (") and "Nothing else is new" in headline
    assert "Your book lost " in run(*quiet, "--format", "markdown").out
    assert run(*quiet, "--format", "json").json["changes"] == []
    as_csv = run(*quiet, "--format", "csv")
    assert as_csv.csv.empty and "Your book, lost " in as_csv.err


@pytest.mark.parametrize("every", [1, 4])
@pytest.mark.many_cases
def test_the_state_tells_each_once_and_catches_up(run, every):
    mornings = [str(day.date()) for day in pd.bdate_range("2021-06-10", "2021-06-22")][::every]
    news = [each for date in mornings for _ in range(2) for each in morning(run, date)]
    assert news == told(run, mornings[-1], "--since", "2021-06-09") != []


def test_other_holdings_bring_no_old_news(run, tmp_path):
    write_files(tmp_path, {"book.csv": "ticker,value\nLONE0,5000\n"})
    assert morning(run, "2021-06-11") == morning(run, "2021-06-22") == []
    write_files(tmp_path, {"book.csv": BANKS})
    assert morning(run, "2021-06-22") == []
    assert morning(run, "2021-06-23") == told(run, "2021-06-23")


def test_values_that_change_every_day_repeat_nothing(run, tmp_path):
    """The banks' part shrinks, so that each day's portfolio sees the same rise a little later."""
    kinds = []
    for number, day in enumerate(pd.bdate_range("2021-06-11", "2021-06-21")):
        write_files(tmp_path, {"book.csv": f"ticker,value\nBANK0,{9000 - 1000 * number}\nLONE0,{1 + 900 * number}\n"})
        kinds += [kind for _, kind in morning(run, day.date())]
    assert (kinds.count("regime"), kinds.count("surge")) == (1, 1)


@pytest.mark.parametrize("new_rows", ["", "Cash,1\n"], ids=["the same holdings", "the next day's export"])
def test_a_price_that_comes_late_still_makes_its_breach(run, tmp_path, new_rows):
    prices = crisis_prices()
    prices.loc[RUN_DAY, ["BANK0", "BANK1"]] = np.nan
    write_directory(tmp_path / "prices", prices)
    assert morning(run, RUN_DAY) == []
    write_files(tmp_path, {"book.csv": BANKS + new_rows})
    write_directory(tmp_path / "prices", crisis_prices())
    assert (RUN_DAY, "breach") in morning(run, RUN_DAY)


def test_a_state_from_before_brings_no_backlog(run, tmp_path):
    morning(run, "2021-06-18")
    state = json.loads((tmp_path / "state.json").read_text())
    del state["book"]
    for content in (state, {"schema": 1, "reported": "2021-06-18"}):
        write_files(tmp_path, {"state.json": json.dumps(content)})
        assert morning(run, "2021-06-21") == told(run, "2021-06-21")
    write_files(tmp_path, {"state.json": json.dumps(state | {"book": {"after": 1}})})
    assert "is damaged" in run("changes", "--state", "state.json").err


def test_a_bad_zone_is_said_wherever_the_value_at_risk_is(run, tmp_path):
    moves = 0.01 * (-1.0) ** np.arange(300)
    moves[100::30] = -0.15
    prices = pd.DataFrame({"X": np.exp(moves.cumsum())}, pd.bdate_range("2020-01-01", periods=300))
    write_directory(tmp_path / "prices", prices)
    write_files(tmp_path, {"book.csv": "ticker,value\nX,1000\n"})
    date = ("--date", prices.index[280].date())
    words = "yellow zone: 7 breaches in 250 days"
    assert words in next(line for line in run("risk", *date).out.splitlines() if line.startswith("Next day"))
    assert words in next(line for line in run("changes", *date).out.splitlines() if line.startswith("Book:"))
    assert words in run("changes", *date, "--format", "csv").err
    assert run("report", *date).out.count(words) == 2
    assert run("risk", *date, "--format", "csv").csv.book_backtest_zone.tolist() == ["yellow"]


@pytest.mark.slow
def test_stress_and_trials_agree_with_python_and_may_lie_among_the_prices(run, tmp_path):
    trades = ["BANK0=-50%", "OIL1=-1000"]
    flags = [word for trade in trades for word in ("--trade", trade)]
    replay = Replay.from_path("prices", model="robust", holdings="book.csv")
    expected, found = replay.stress(trades=trades), run("stress", *flags, "--format", "json").json
    assert {row["name"]: row["loss"] for row in found["stress"]} == expected.loss.to_dict() != {}
    assert [(trade["ticker"], trade["value"]) for trade in found["trades"]] == [("BANK0", -2500), ("OIL1", -1000)]
    assert run("risk", *flags, "--format", "json").json["before"] == replay.risk(trades=trades).before
    for command in ("risk", "stress", "report"):
        assert "sell 2,500 of BANK0, sell 1,000 of OIL1" in run(command, *flags).out
    for name in ("stress.txt", "stress.md", "stress.csv", "stress.json"):
        assert run("stress", *flags, "--output", f"prices/{name}").code == 0
    checked = volcp("check", "prices", "--strict", "--format", "json")
    assert (checked.code, len(checked.json["series"])) == (0, len(replay.tickers))
    assert (tmp_path / "book.csv").read_text() == BANKS
    assert "no market-wide rise" in run("stress", "--date", "2020-06").out
    assert "--trade: 'BANK0' is no trade" in run("risk", "--trade", "BANK0").err

"""Holdings in the commands."""

import re

import pytest

from tests.support.cli import volcp
from tests.support.prices import RISE_DAY, write_episode_folder, write_files
from tests.support.report import report
from volcp_tui import Replay

BOOK = "Symbol,Market Value\nBANK0,1000\nBANK1,3000\nTEL0,4500\n=A|B*,500\nCash,1000\n"
GAP = "5.0% of the book has no prices"
SINCE = ("--since", "2021-01-01")


@pytest.fixture
def held(tmp_path):
    write_episode_folder(tmp_path)
    settings = (tmp_path / "volcp.toml").read_text() + 'holdings = "book.csv"\n'
    return write_files(tmp_path, {"book.csv": BOOK, "volcp.toml": settings})


@pytest.mark.filterwarnings("ignore:.*of the book")
def test_every_format_gives_pythons_figures_and_the_gap(held):
    risk = Replay.from_path(held).risk()
    found = volcp("risk", held, "--format", "json").json
    assert {each["ticker"]: each["weight"] for each in found["holdings"]} == {"BANK1": 0.3, "BANK0": 0.1, "TEL0": 0.45}
    assert [each["risk_share"] for each in found["holdings"]] == risk.holdings.risk_share.tolist()
    assert found["book"]["var_99_value"] == pytest.approx(10_000 * risk.book["var_99"])
    assert found["book"]["gaps"] == [{"ticker": "=A|B*", "weight": 0.05, "gap": "no prices", "last_date": None}]
    assert "own currency" in found["book"]["remarks"][-1]

    table = volcp("risk", held, "--format", "csv").csv
    assert table.iloc[-1][["ticker", "weight", "gap"]].tolist() == ["'=A|B*", 0.05, "no prices"]
    assert set(table.book_outlook) == {risk.book["outlook"]}
    assert "own currency" in table.remarks[0]

    for style, name in (("table", "=A|B*"), ("markdown", r"=A\|B\*")):
        text = volcp("risk", held, "--format", style).out
        assert f"{risk.book['outlook']:.0%} volatility" in text
        assert f"40% in rise {RISE_DAY}" in text
        assert f"{GAP} ({name})" in text
        assert "Today's weights are applied to every date" in text


@pytest.mark.parametrize("name", ["risk.txt", "risk.md", "risk.csv", "risk.json"])
@pytest.mark.many_cases
def test_its_exports_may_lie_among_the_prices(held, name):
    assert volcp("risk", held, "--output", held / name).code == 0
    assert volcp("changes", held, *SINCE, "--output", held / "morning.txt").code == 0
    assert volcp("check", "--strict", held).code == 0
    assert "one of the input files" in volcp("risk", held, "--output", held / "book.csv").err


def test_it_needs_holdings_of_which_something_matches(folder):
    assert "--holdings FILE" in volcp("risk", folder).err
    file = write_files(folder.parent, {"other.csv": "ticker,weight\nX,1\n"}) / "other.csv"
    for command in ("risk", "changes", "snapshot"):
        result = volcp(command, folder, "--holdings", file)
        assert (result.code, result.out) == (2, "")
        assert "other.csv: nothing in it matches a ticker of the prices: 'X'" in result.err


def test_holdings_are_the_watchlist_unless_one_is_given(held):
    result = volcp("snapshot", held, "--format", "csv")
    assert result.csv.ticker.tolist() == ["BANK0", "BANK1", "TEL0"]
    assert GAP in result.err
    assert volcp("snapshot", held, "--format", "csv", "--watch", "OIL0").csv.ticker.tolist() == ["OIL0"]


@pytest.mark.slow
def test_the_morning_opens_with_the_book_and_lists_the_largest_exposure_first(held):
    _, _, first, _, *lines = volcp("changes", held, *SINCE).out.splitlines()
    assert first.startswith("Book: next month")
    assert GAP in first
    assert list(dict.fromkeys(line.split()[1] for line in lines)) == ["TEL0", "BANK1", "BANK0"]
    assert "TEL0 (45% of the book)" in lines[0]
    markdown = volcp("changes", held, *SINCE, "--format", "markdown").out.splitlines()
    assert GAP in markdown[4]
    assert "**TEL0" in markdown[6]
    result = volcp("changes", held, *SINCE, "--format", "csv")
    assert result.csv.ticker.unique().tolist() == ["TEL0", "BANK1", "BANK0"]
    assert GAP in result.err
    assert (
        volcp("changes", held, "--format", "json").json["book"] == volcp("risk", held, "--format", "json").json["book"]
    )


def test_on_quiet_days_cron_hears_of_a_gap_once(held):
    first, second = (volcp("changes", held, "--state", held / "state.json") for _ in range(2))
    assert GAP in first.err
    assert (first.out, second.out, second.err) == ("", "", "")


@pytest.mark.slow
def test_the_report_opens_with_the_same_line(held):
    page = report(held, *SINCE)
    assert volcp("changes", held, *SINCE).out.splitlines()[2] in page.text("header")
    assert [row[0] for row in page.table("tickers")] == ["TEL0 45%", "BANK1 30%", "BANK0 10%"]
    printed = [re.split(" {2,}", line) for line in volcp("risk", held).out.splitlines()[-12:-8]]
    assert [list(filter(None, row[:-1])) for row in page.table("book")] == printed
    assert page.text("changes").index("TEL0") < page.text("changes").index("BANK1")


def test_a_future_without_a_value_is_not_called_none_of_the_book(held):
    write_files(held, {"book.csv": "Symbol,Market Value\nBANK0,1000\nESM4,0\n"})
    assert "not counted, with no value and no prices: ESM4" in volcp("risk", held).out


def test_the_table_leaves_out_an_old_episode_that_csv_keeps(tmp_path):
    folder = write_episode_folder(tmp_path / "prices")
    book = write_files(tmp_path, {"book.csv": "ticker,weight\nBANK0,50\nOIL0,50\n"}) / "book.csv"
    old = volcp("risk", folder, "--holdings", book, "--format", "csv").csv.set_index("ticker").episode["OIL0"]
    table = volcp("risk", folder, "--holdings", book).out
    assert old.startswith("fall 2020")
    assert old not in table
    assert table.count(f"rise {RISE_DAY}") == 2

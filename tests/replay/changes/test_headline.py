import datetime as dt
from dataclasses import replace

import pytest

from tests.support.app import running
from tests.support.cli import volcp
from tests.support.prices import episode_prices, write_episode_folder, write_files
from tests.support.report import report
from tests.support.terminal import VOLCP, Terminal
from volcp_tui import Replay
from volcp_tui.prices.series import Label
from volcp_tui.replay.changes.entries import Change, Kind
from volcp_tui.replay.changes.headline import headline
from volcp_tui.support.days import to_day

TODAY = to_day(dt.date(2023, 3, 17))
RISE = Change("KEY", Kind.LIKELY, 9, TODAY, TODAY - 8, 0.9, 0.94, 0.33, -0.06, None, TODAY, False, False)
BANKS = [replace(RISE, ticker=f"B{number}") for number in range(5)]
LABELS = {bank.ticker: Label("", "Financials") for bank in BANKS}


def entry(ticker, kind, row=9):
    return replace(RISE, ticker=ticker, kind=kind, row=row)


@pytest.mark.parametrize(
    ("news", "sentence"),
    [
        ([RISE, entry("A", Kind.JUMP)], "Volatility rose in KEY since Mar 9."),
        ([entry("A", Kind.POSSIBLE), entry("B", Kind.POSSIBLE)], "Volatility probably rose in A and B since Mar 9."),
        (BANKS, "Volatility rose in 5 tickers (B0, B1, B2, ...) since Mar 9, all Financials."),
        (
            [*BANKS[:2], RISE, replace(RISE, ticker="KO", vol=0.1)],
            "Volatility rose in B0, B1 and KEY since Mar 9, 2 of them Financials, and fell in KO.",
        ),
        (
            [replace(entry("PG", Kind.LATE), since_day=TODAY - 60), entry("GS", Kind.POSSIBLE)],
            "Volatility probably rose in GS since Mar 9; it rose earlier in PG.",
        ),
        (
            [entry("A", Kind.JUMP), entry("B", Kind.STALE)],
            "No new change of regime, but A jumped, and prices have stopped for B; no call is open.",
        ),
        (
            [entry("A", Kind.POSSIBLE, row=8), entry("A", Kind.WITHDRAWN)],
            "No new change of regime, but news of A was withdrawn; no call is open.",
        ),
    ],
)
def test_it_says_what_is_new_and_who(news, sentence):
    assert headline(news, news, LABELS, None) == sentence


def test_a_quiet_day_counts_the_calls_that_stand():
    lately = [entry(ticker, Kind.POSSIBLE, row=1) for ticker in "ABC"] + [entry("C", Kind.WITHDRAWN, row=5)]
    assert headline([], lately, {}, None) == "Nothing is new; 2 calls are still open."


@pytest.mark.parametrize("has_book", [False, True])
async def test_the_app_the_morning_and_the_report_have_the_same_one(tmp_path, has_book):
    folder = write_episode_folder(tmp_path / "prices")
    book = write_files(tmp_path, {"book.csv": "ticker,weight\nBANK0,10\nBANK1,30\nQUIET,60\n"}) / "book.csv"
    settings = {"holdings": book} if has_book else {}
    flags = ["--holdings", book] if has_book else []
    date = volcp("changes", folder, "--since", "2021-06", "--format", "csv").csv.date.min()
    async with running(folder, size=(80, 24), date=date, **settings) as user:
        sentence = " ".join(user.text.partition("9 book")[2].partition("╭")[0].split()).partition(" Today's")[0]
    assert sentence.startswith("Volatility")
    assert ("; that is 40% of your book, whose outlook went" in sentence) == has_book
    assert sentence in report(folder, "--date", date, *flags).text("header")
    for style in ("table", "markdown"):
        opening = volcp("changes", folder, "--date", date, "--format", style, *flags).out.splitlines()[:3]
        assert any(line.endswith(sentence) for line in opening)


@pytest.mark.parametrize("columns", [70, 120])
def test_a_terminal_shows_every_date_word_and_ticker_of_the_changes(columns):
    words = ("changes", "--preset", "analyst", "--date", "2020-03-09")
    with Terminal([*VOLCP, *words], (columns, 60)) as terminal:
        assert terminal.exit_code() == 0
        shown = set(terminal.text.replace("?", "").split())
    rows = volcp(*words).out.splitlines()[2:]
    assert len(rows) == 4
    assert set(" ".join(rows).split()) <= shown


def test_holdings_that_rose_earlier_are_not_made_to_look_spared():
    risk = Replay.from_prices(episode_prices(), model="robust").risk({"BANK0": 0.1, "BANK1": 0.5, "BANK2": -0.2})
    sentence = headline([replace(RISE, ticker="BANK0")], [], {}, risk._portfolio)
    assert "that is 10% of your book (long 60% and short 20% with earlier rises)" in sentence


def test_a_quiet_morning_is_told_only_to_a_terminal(tmp_path):
    folder = write_episode_folder(tmp_path)
    assert volcp("changes", folder).out == ""
    with Terminal([*VOLCP, "changes", folder]) as terminal:
        terminal.wait_for("Nothing is new; 6 calls are still open.")
        assert terminal.exit_code() == 0


async def test_the_app_counts_an_open_call_that_was_likely_from_its_first_day(sample):
    date = "2015-02-03"
    lately = sample.changes(sample.dates[sample.dates.get_loc(date) - 43], date)
    latest_kinds = lately.query("kind in ('possible', 'withdrawn')").groupby("ticker").kind.last()
    async with running(date=date) as user:
        assert f"Nothing is new; {(latest_kinds == 'possible').sum()} calls are still open." in user.text

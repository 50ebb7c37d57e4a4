import datetime as dt
import math
import re
from dataclasses import replace
from pathlib import Path

import pytest

from tests.support.app import running
from tests.support.cli import volcp
from tests.support.prices import episode_prices, write_episode_folder, write_files
from tests.support.report import report
from tests.support.terminal import VOLCP, Terminal
from volcp_tui import Replay
from volcp_tui.display.wording import Move
from volcp_tui.prices.series import Label
from volcp_tui.replay.changes.entries import Change, Kind
from volcp_tui.replay.changes.headline import headline
from volcp_tui.support.days import to_day

TODAY = to_day(dt.date(2023, 3, 17))
RISE = Change("KEY", Kind.LIKELY, 9, TODAY, TODAY - 8, 0.9, 0.94, 0.33, -0.06, None, TODAY, False, False)
BANKS = [replace(RISE, ticker=f"B{number}") for number in range(5)]
LATE_FALL = replace(RISE, ticker="KO", kind=Kind.LATE, vol=0.1)
LABELS = {bank.ticker: Label("", "Financials") for bank in BANKS}


def entry(ticker, kind, row=9):
    return replace(RISE, ticker=ticker, kind=kind, row=row)


@pytest.mark.parametrize(
    ("news", "sentence"),
    [
        ([RISE, entry("A", Kind.JUMP)], "Volatility rose in KEY since Mar 9. 1 ticker jumped (A -5.8%)."),
        ([entry("KEY", Kind.JUMP, row=8), RISE], "Volatility rose in KEY since Mar 9."),
        ([replace(RISE, is_jump=True)], "Volatility rose in KEY since Mar 9. 1 ticker jumped (KEY -5.8%)."),
        ([replace(RISE, day=TODAY - 730, since_day=TODAY - 738)], "Volatility rose in KEY since Mar 9 2021."),
        ([replace(RISE, since_day=TODAY - 200)], "Volatility rose in KEY since Aug 29 2022."),
        ([RISE, entry("A", Kind.WITHDRAWN)], "Volatility rose in KEY since Mar 9. 1 call was withdrawn (A)."),
        ([LATE_FALL], "Volatility fell earlier in KO, since Mar 9. No call is open."),
        ([LATE_FALL, entry("A", Kind.JUMP)], "1 ticker jumped (A -5.8%). No call is open."),
        ([entry("A", Kind.STALE, row=5), entry("A", Kind.RESUMED)], "Prices are back for A. No call is open."),
        ([entry("A", Kind.POSSIBLE), entry("B", Kind.POSSIBLE)], "Volatility probably rose in A and B since Mar 9."),
        (BANKS, "Volatility rose in 5 tickers (B0, B1, B2, ...) since Mar 9, all Financials."),
        (
            [*BANKS[:2], RISE, replace(RISE, ticker="KO", vol=0.2)],
            "Volatility rose in B0, B1 and KEY since Mar 9, 2 of them Financials. Volatility fell in KO.",
        ),
        (
            [replace(entry("PG", Kind.LATE), since_day=TODAY - 60), entry("GS", Kind.POSSIBLE)],
            "Volatility probably rose in GS since Mar 9. Volatility rose earlier in PG.",
        ),
        (
            [entry("A", Kind.JUMP), entry("B", Kind.STALE)],
            "Prices have stopped for B. 1 ticker jumped (A -5.8%). No call is open.",
        ),
        (
            [entry("A", Kind.POSSIBLE, row=8), entry("A", Kind.WITHDRAWN)],
            "1 call was withdrawn (A). No call is open.",
        ),
    ],
)
def test_it_says_what_is_new_and_who(news, sentence):
    assert headline(news, news, LABELS, None, TODAY) == sentence


def jump(ticker, size, **more):
    return replace(RISE, ticker=ticker, kind=Kind.JUMP, vol=0.3, log_return=math.log1p(size), **more)


DOUBTFUL = replace(RISE, ticker="QUIET", kind=Kind.POSSIBLE, chance=0.51, vol=0.5)


def test_a_day_of_jumps_leads_one_doubtful_call():
    jumps = [jump(f"J{number}", -0.1) for number in range(35)] + [jump("FRC", -0.39)]
    assert headline([DOUBTFUL, *jumps], [], {}, None, TODAY) == (
        "36 tickers jumped (FRC -39%, J0 -10%, J1 -10%, ...). Volatility probably rose in QUIET."
    )


@pytest.mark.parametrize(("move", "start"), [(Move.SHARED, "4 tickers jumped"), (Move.OWN, "Volatility rose in KEY")])
def test_shared_moves_count_for_more_than_own_ones(move, start):
    """Each jump has a size of 0.36 and the call of 0.94: four come to 1.44 together, and 0.72 apart."""
    jumps = [jump(ticker, 0.093, move=move) for ticker in "ABCD"]
    assert headline([RISE, *jumps], [], {}, None, TODAY).startswith(start)


def test_news_of_a_holding_leads_larger_news_of_others():
    portfolio = Replay.from_prices(episode_prices(), model="robust").risk({"QUIET": 0.3, "BANK0": 0.7})._portfolio
    sentence = headline([DOUBTFUL, jump("FRC", -0.39)], [], {}, portfolio, TODAY)
    assert sentence.startswith("Volatility probably rose in QUIET since Mar 9; that is 30% of your book")
    assert sentence.endswith(". 1 ticker jumped (FRC -39%).")


def test_a_quiet_day_counts_the_calls_that_stand():
    lately = [entry(ticker, Kind.POSSIBLE, row=1) for ticker in "ABC"] + [entry("C", Kind.WITHDRAWN, row=5)]
    assert headline([], lately, {}, None, TODAY) == "Nothing is new; 2 calls are still open."


@pytest.mark.parametrize("has_book", [False, True])
@pytest.mark.many_cases
async def test_the_app_the_morning_and_the_report_have_the_same_one(tmp_path, has_book):
    folder = write_episode_folder(tmp_path / "prices")
    book = write_files(tmp_path, {"book.csv": "ticker,weight\nBANK0,10\nBANK1,30\nQUIET,60\n"}) / "book.csv"
    settings = {"holdings": book} if has_book else {}
    flags = ["--holdings", book] if has_book else []
    date = volcp("changes", folder, "--since", "2021-06", "--format", "csv").csv.date.min()
    async with running(folder, size=(80, 24), date=date, **settings) as user:
        sentence = " ".join(user.text.partition("9 book")[2].partition("╭")[0].split())
    assert sentence.startswith("Volatility")
    assert ("; that is 40% of your book, whose outlook went" in sentence) == has_book
    assert sentence in report(folder, "--date", date, *flags).text("header")
    for style in ("table", "markdown"):
        opening = volcp("changes", folder, "--date", date, "--format", style, *flags).out.splitlines()[:3]
        assert any(line.endswith(sentence) for line in opening)


@pytest.mark.parametrize("columns", [70, 120])
@pytest.mark.many_cases
def test_a_terminal_shows_every_date_word_and_ticker_of_the_changes(columns):
    words = ("changes", "--preset", "analyst", "--date", "2020-03-09")
    with Terminal([*VOLCP, *words], (columns, 60)) as terminal:
        assert terminal.exit_code() == 0
        shown = set(terminal.text.replace("?", "").split())
    rows = volcp(*words).out.splitlines()[2:]
    assert len(rows) == 4
    assert set(" ".join(rows).split()) <= shown


@pytest.mark.slow
def test_the_readme_shows_a_real_morning():
    readme = (Path(__file__).parents[3] / "README.md").read_text(encoding="utf-8")
    command, alert = re.search(r"from `volcp (changes .*?)`:\n\n```text\n(.*?)```", readme, re.DOTALL).groups()
    with Terminal([*VOLCP, *command.split()], (100, 30)) as terminal:
        assert terminal.exit_code() == 0
        assert " ".join(alert.split()) in " ".join(terminal.text.split())


def test_holdings_that_rose_earlier_are_not_made_to_look_spared():
    risk = Replay.from_prices(episode_prices(), model="robust").risk({"BANK0": 0.1, "BANK1": 0.5, "BANK2": -0.2})
    sentence = headline([replace(RISE, ticker="BANK0")], [], {}, risk._portfolio, TODAY)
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

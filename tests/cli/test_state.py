"""`changes --state` loses no alert and repeats none, whatever happens to the prices between mornings."""

import json
import shutil
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
from filelock import FileLock

from tests.support.cli import volcp
from tests.support.platforms import posix_only
from tests.support.prices import SHOCK, crisis_prices, write_directory
from volcp_tui import Replay
from volcp_tui.cli.main import main
from volcp_tui.prices.loader import Loader

CALL_OF_A = [("A", "possible"), ("A", "likely")]
REVISED = "prices were revised"


def entries(result, *columns):
    assert result.code == 0, result.err
    return [tuple(change[name] for name in ("ticker", "kind", *columns)) for change in result.json["changes"]]


@pytest.fixture
def told(morning):
    return lambda prices, *flags, columns=(): entries(morning(prices, "--format", "json", *flags), *columns)


def with_price(prices, row, ticker, factor):
    changed = prices.copy()
    changed.loc[changed.index[row], ticker] *= factor
    return changed


def day(prices, row):
    return str(prices.index[row].date())


# Revised prices


def test_what_a_finished_bar_brings_to_light_comes_late_with_its_true_date(told, shocked):
    unfinished = shocked[: SHOCK + 1].copy()
    unfinished.iloc[SHOCK, 0] = unfinished.iloc[SHOCK - 1, 0] * 1.01
    assert told(unfinished) == []
    assert told(shocked[: SHOCK + 2], columns=["date"]) == [(*entry, "2021-06-16") for entry in CALL_OF_A]
    assert told(shocked[: SHOCK + 3]) == []


def test_an_entry_has_the_same_figures_with_a_state_as_without(morning, shocked, tmp_path):
    morning(shocked[:300])
    prices = with_price(shocked, 310, "B", 1.5)
    prices.iloc[320:325, 2] = None
    caught_up = morning(prices, "--format", "csv")
    assert {"likely", "stale", "resumed"} <= set(caught_up.csv.kind)
    assert caught_up.out == volcp("changes", tmp_path / "prices", "--since", day(shocked, 299), "--format", "csv").out


def test_a_call_that_a_misprint_made_is_withdrawn_once(told, shocked):
    assert told(with_price(shocked, 300, "B", 1.5)[:301]) == [("B", "possible"), ("B", "likely")]
    found = told(shocked[:302], columns=["date", "called", "since", "reason", "withdraws"])
    dates = day(shocked, 301), day(shocked, 300), day(shocked, 300)
    assert sorted(found) == [("B", "withdrawn", *dates, REVISED, kind) for kind in ("likely", "possible")]
    assert told(shocked[:303]) == []


@pytest.mark.parametrize(
    ("model", "words"), [("paper", "the call of Feb 24 no longer holds"), ("robust", "the move of Feb 24 was no jump")]
)
def test_people_read_that_prices_were_revised_in_one_line(morning, shocked, model, words):
    morning(with_price(shocked, 300, "B", 1.12)[:301], "--model", model)
    mended = morning(shocked[:302], "--model", model, "--exit-code")
    assert (mended.code, mended.out.splitlines()[2:]) == (3, [f"2021-02-25  B, withdrawn: {words}, as {REVISED}"])


def test_a_crash_that_was_told_as_a_leap_is_told_again(told, shocked):
    assert told(with_price(shocked, 300, "B", 1.12)[:301], "--model", "robust") == [("B", "jump")]
    assert told(with_price(shocked, 300, "B", 0.88)[:301], "--model", "robust") == [("B", "withdrawn"), ("B", "jump")]


def test_a_revised_figure_is_no_new_entry(told, shocked):
    assert told(with_price(shocked, SHOCK, "A", 1.05)[: SHOCK + 1]) == CALL_OF_A
    assert told(shocked[: SHOCK + 2]) == []


def test_a_revision_is_noticed_for_a_year_and_then_forgotten(morning, told, shocked, tmp_path):
    calm = shocked[:SHOCK]
    morning(calm[:60])
    assert ("B", "possible") in told(with_price(with_price(calm, 100, "B", 1.5), 200, "C", 1.5))
    assert json.loads((tmp_path / "state.json").read_text())["tickers"]["B"]["told"] == []
    assert set(told(calm)) == {("C", "withdrawn")}


@pytest.mark.parametrize(("row", "start"), [(200, 200), (256, 1)])
def test_a_rolling_download_withdraws_nothing_that_it_has_left_behind(morning, told, shocked, row, start):
    """Row 256 is the last that lies over 42 days before the morning of row 299."""
    misprinted = with_price(shocked, row, "B", 1.5)
    morning(misprinted[:190])
    assert ("B", "possible") in told(misprinted[:300])
    assert told(misprinted[start:301]) == told(misprinted[start:302]) == []


def test_a_rolling_download_brings_no_backlog_and_a_short_one_loses_nothing(told, shocked):
    prices = with_price(shocked, 360, "B", 1.5)
    assert told(prices[:370]) == told(prices[1:371]) == told(prices[390:395]) == []
    assert [entry for entry in told(prices[:396]) if entry[0] == "A"] == CALL_OF_A


def test_a_download_that_is_cut_at_the_front_withdraws_and_repeats_nothing(told, shocked):
    told(shocked[:SHOCK])
    assert told(shocked[: SHOCK + 3]) == CALL_OF_A
    assert told(shocked[SHOCK - 1 : SHOCK + 4]) == told(shocked[SHOCK - 1 : SHOCK + 4]) == []
    assert told(shocked[: SHOCK + 5]) == []


@pytest.mark.slow
def test_a_rolling_download_tells_a_borderline_entry_once_and_still_withdraws_a_misprint(morning, told, sample):
    prices = pd.DataFrame({name: sample.history(name).price for name in ("USD", "JPY", "AUD", "KRW", "PLN", "CAD")})
    first = prices.index.get_loc("2008-09-15")
    found = []
    for last in range(first, first + 35):
        found += told(prices[last - 130 : last], "--model", "robust", columns=["date", "reason"])
    assert len(found) == len(set(found)) > 5
    assert {reason for *_, reason in found} == {None}
    assert told(with_price(prices, last, "USD", 1.2)[last - 129 : last + 1], "--model", "robust")
    assert REVISED in morning(prices[last - 128 : last + 2], "--model", "robust").out


@pytest.mark.slow
def test_only_what_a_short_download_told_is_withdrawn_when_the_history_is_back(told, sample):
    prices = pd.DataFrame({name: sample.history(name).price for name in sample.at("2008").tickers.index})[
        "2006":"2008-10"
    ]
    columns = ["date", "called", "withdraws"]
    found = []
    for download in (prices[:"2008-09-01"], prices[:-2], prices[-70:-1], prices):
        found += told(download, "--model", "robust", columns=columns)
    withdrawn = {(ticker, kind, called) for ticker, _, _, called, kind in found if kind}
    assert set() < withdrawn <= {entry[:3] for entry in found}


def test_people_are_spared_a_correction_of_months_ago(morning, told, shocked):
    morning(shocked[:190])
    assert "B, likely" in morning(with_price(shocked, 200, "B", 1.5)[:300]).out
    assert morning(shocked[:300]).out == ""
    assert ("B", "likely") in told(with_price(shocked, 200, "B", 1.5)[:300])


def test_a_revision_is_found_on_the_date_of_the_last_run(told, shocked):
    told(shocked[:301])
    assert ("B", "likely") in told(with_price(shocked, 300, "B", 1.5), "--date", day(shocked, 300))


def test_people_hear_nothing_of_a_call_that_only_moves_to_the_next_day(morning, shocked, tmp_path):
    prices = shocked.copy()
    prices["A"] = 100 * np.exp((np.where(np.arange(400) < 300, 0.01, 0.025) * (-1.0) ** np.arange(400)).cumsum())
    called = volcp(
        "changes", write_directory(tmp_path / "whole", prices), "--model", "robust", "--since", 2021, "--format", "csv"
    )
    row = prices.index.get_loc(called.csv.date[0])
    assert (
        "A, possible"
        in morning(with_price(prices, row - 1, "A", 1.02 ** (-1) ** (row - 1))[:row], "--model", "robust").out
    )
    finished = morning(prices[: row + 1], "--model", "robust", "--exit-code")
    assert (finished.code, finished.out) == (0, "")


# Downloads


def test_a_download_that_is_cut_short_is_named_at_once_and_withdraws_nothing(morning, told, shocked):
    assert told(shocked[: SHOCK + 1]) == CALL_OF_A
    cut = shocked[: SHOCK + 2].copy()
    cut.iloc[SHOCK - 1 :, 0] = None
    assert "A, stale: prices were cut short, and now end on Jun 14" in morning(cut).out
    assert told(cut) == []
    assert told(shocked[: SHOCK + 3]) == [("A", "resumed")]
    assert told(cut[:SHOCK], columns=["last_date"])[0] == ("A", "stale", "2021-06-14")


def test_a_ticker_that_is_stale_and_then_cut_short_is_stale_again_when_restored(told, shocked):
    dead = shocked[:SHOCK].copy()
    dead.iloc[SHOCK - 3 :, 0] = None
    cut = dead.copy()
    cut.iloc[100:, 0] = None
    told(shocked[: SHOCK - 3])
    assert told(dead) == told(cut) == [("A", "stale")]
    assert told(dead) == [("A", "resumed"), ("A", "stale")]
    assert told(dead) == []
    assert told(shocked[:SHOCK]) == [("A", "resumed")]


def test_a_cut_at_the_start_of_an_old_gap_is_named_once(told, shocked):
    prices = shocked[:300].copy()
    prices.iloc[280:284, 0] = None
    told(prices[:270])
    assert told(prices) == [("A", "stale"), ("A", "resumed")]
    prices.iloc[280:, 0] = None
    assert (told(prices), told(prices)) == ([("A", "stale")], [])


def test_a_stale_ticker_stays_so_while_the_others_are_away_or_the_model_changes(told, shocked, tmp_path):
    dead = shocked[:300].copy()
    dead.iloc[297:, 0] = None
    told(shocked[:297])
    assert told(dead) == [("A", "stale")]
    assert told(dead, "--tickers", "A") == told(dead) == told(dead, "--model", "robust") == []
    assert json.loads((tmp_path / "state.json").read_text())["reported"] == day(shocked, 299)


def test_an_old_gap_is_not_told_again_after_the_others_were_away(told, shocked):
    prices = shocked[:300].copy()
    prices.iloc[280:284, 0] = None
    told(prices[:270])
    assert told(prices) == [("A", "stale"), ("A", "resumed")]
    assert told(prices, "--tickers", "A") == told(prices) == []


def test_a_change_of_model_is_named_once_even_while_a_ticker_is_cut_short(morning, shocked):
    morning(shocked[:300])
    cut = shocked[:300].copy()
    cut.iloc[290:, 0] = None
    assert ["model has changed" in morning(cut, "--model", "robust").err for _ in range(2)] == [True, False]


def test_a_notice_dated_after_the_prices_is_no_bug(morning, shocked, tmp_path):
    morning(shocked[:300])
    content = json.loads((tmp_path / "state.json").read_text())
    content["tickers"]["A"]["told"] = [["2030-01-01", "stale", 0, "2030-01-01", 0.0]]
    (tmp_path / "state.json").write_text(json.dumps(content))
    assert morning(shocked[:301]).code == 0


def test_a_folder_that_is_cut_short_does_not_move_the_state_back(told, shocked, tmp_path):
    told(shocked[:300])
    assert told(shocked[:290]) == [(ticker, "stale") for ticker in "ABC"]
    assert json.loads((tmp_path / "state.json").read_text())["reported"] == day(shocked, 299)


def test_a_ticker_is_named_each_time_that_it_vanishes_or_keeps_too_few_prices(morning, shocked):
    morning(shocked[:300])
    for kept, is_named in [(2, True), (2, False), (200, False), (2, True)]:
        prices = shocked[:300].copy()
        prices.iloc[kept:, 0] = None
        result = morning(prices)
        assert (result.code, "no prices any more for A" in result.err) == (0, is_named)


def test_a_ticker_that_has_not_begun_by_the_date_is_left_for_later(told, shocked):
    prices = shocked[:300].copy()
    prices.iloc[:295, 0] = None
    assert told(prices, "--date", day(shocked, 290)) == []


# Watchlists and settings


@pytest.mark.parametrize("has_run_before", [False, True])
@pytest.mark.parametrize("other", ["AA", "B"])
def test_another_watchlist_takes_nothing_from_a_ticker(told, shocked, other, has_run_before):
    if has_run_before:
        told(shocked[:SHOCK], "--watch", "A")
    assert told(shocked[: SHOCK + 1], "--watch", other) == []
    assert told(shocked[: SHOCK + 2], "--watch", "A") == CALL_OF_A
    assert told(shocked[: SHOCK + 3]) == []


def test_a_ticker_that_is_newly_watched_brings_only_its_recent_entries(told, shocked):
    prices = with_price(shocked, 200, "A", 1.5)
    told(prices[:100], "--watch", "B")
    told(prices, "--watch", "B")
    assert told(prices, columns=["date"]) == [(*entry, "2021-06-16") for entry in CALL_OF_A]


def test_a_holding_that_is_bought_again_is_told_as_one_that_is_new(told, shocked, tmp_path):
    """A's first misprint is told before the sale and mended after it. Its second comes while it is not held."""

    def holding(tickers, prices):
        (tmp_path / "book.csv").write_text("ticker,quantity\n" + "".join(f"{ticker},10\n" for ticker in tickers))
        return told(prices, "--holdings", tmp_path / "book.csv", columns=["date"])

    holding("AB", shocked[:100])
    assert ("A", "likely", day(shocked, 100)) in holding("AB", with_price(shocked, 100, "A", 1.5)[:101])
    prices = with_price(shocked, 200, "A", 1.5)
    assert holding("B", prices[:-1]) == []
    assert holding("AB", prices) == [(*entry, "2021-06-16") for entry in CALL_OF_A]
    assert holding("AB", prices) == []


@pytest.mark.parametrize(("last_run", "is_told"), [(243, True), (244, False)])
@pytest.mark.parametrize("schema", [1, 2])
def test_an_entry_waits_for_its_ticker_while_a_call_could_be_open(told, shocked, tmp_path, schema, last_run, is_told):
    prices = with_price(shocked, 201, "A", 1.5)
    if schema == 1:
        last_dates = {"A": day(prices, 190), "B": day(prices, last_run), "C": day(prices, last_run)}
        content = {"schema": 1, "reported": day(prices, last_run), "last_dates": last_dates}
        (tmp_path / "state.json").write_text(json.dumps(content))
    else:
        told(prices[:191])
        told(prices[: last_run + 1], "--watch", "B")
    assert (("A", "likely", day(prices, 201)) in told(prices[:300], columns=["date"])) == is_told


def test_a_short_absence_repeats_nothing_and_missed_mornings_lose_nothing(told, shocked):
    prices = with_price(shocked, 100, "A", 1.5)
    told(prices[:90])
    assert ("A", "likely") in told(prices[:102])
    assert told(prices[:103], "--watch", "B") == told(prices[:104]) == []
    assert ("B", "likely", day(prices, 110)) in told(with_price(prices, 110, "B", 1.5), columns=["date"])


def test_a_ticker_that_was_long_stale_is_resumed_without_its_old_alerts(told, shocked):
    prices = with_price(shocked, 200, "A", 1.5)[:300]
    dead = prices.copy()
    dead.iloc[150:, 0] = None
    told(prices[:150])
    assert told(dead) == [("A", "stale")]
    assert (told(prices), told(prices)) == ([("A", "resumed")], [])


def test_a_second_watchlist_starts_where_the_first_run_would_have(told, shocked):
    """B is a day ahead of A, and C's call came before any run."""
    prices = with_price(shocked, SHOCK - 20, "C", 1.5)[: SHOCK + 2]
    prices.iloc[-1, 0] = None
    assert told(prices, "--watch", "B") == []
    assert told(prices) == CALL_OF_A


def test_each_watchlist_hears_of_its_own_missing_tickers(morning, shocked, tmp_path):
    morning(shocked[:300])
    (tmp_path / "prices/A.csv").unlink()
    assert "no prices any more" not in morning(shocked[["B", "C"]][:301], "--watch", "B").err
    assert "no prices any more for A" in morning(shocked[["B", "C"]][:301], "--watch", "A,C").err


def test_a_change_of_model_is_named_and_its_open_calls_are_judged_anew(morning, told, shocked):
    """A lasting step is a change to the paper's model, and a jump to the robust one."""
    prices = shocked.copy()
    prices.iloc[SHOCK - 2 :, 1] *= 1.1
    morning(prices[:300])
    assert told(prices[: SHOCK + 1]) == [("B", "possible"), ("B", "likely"), *CALL_OF_A]
    switched = morning(prices[: SHOCK + 1], "--model", "robust", "--format", "json")
    assert "from (paper) to (robust)" in switched.err
    assert set(entries(switched, "reason")) == {(ticker, "withdrawn", "settings were changed") for ticker in "AB"}
    again = morning(prices[: SHOCK + 1], "--model", "robust", "--hazard", 0.001)
    assert (again.out, again.err) == ("", "")
    assert told(prices[: SHOCK + 1]) == [("B", "possible"), ("B", "likely"), *CALL_OF_A]
    assert "to (paper, b 0.0004)" in morning(prices[: SHOCK + 1], "--b", 4e-4).err


def test_a_change_of_model_does_not_retell_or_withdraw_a_call_that_has_ended(morning, told, shocked):
    prices = shocked[:330].copy()
    prices.iloc[300:, 1] *= 1.06
    morning(prices[:299])
    assert [kind for _, kind in told(prices)] == ["possible", "likely", "withdrawn"]
    assert told(prices, "--model", "robust") == told(prices) == []


def test_a_change_of_model_leaves_alone_a_call_that_is_no_longer_open(morning, told, shocked):
    prices = with_price(shocked, 200, "B", 1.5)[:300]
    morning(prices[:190])
    assert ("B", "likely") in told(prices)
    assert told(prices, "--model", "robust") == []


def test_since_skips_the_days_before_it_but_no_correction(told, shocked):
    told(with_price(shocked, 370, "C", 1.5)[:371])
    found = told(with_price(shocked, 370, "B", 1.5), "--since", day(shocked, 390), columns=["date"])
    corrected = [("B", kind, day(shocked, 370)) for kind in ("possible", "likely")]
    assert found == corrected + [("C", "withdrawn", day(shocked, 399))] * 2


def test_since_lists_its_span_whole_and_one_past_the_prices_loses_nothing(told, shocked):
    told(shocked[:SHOCK])
    assert told(shocked[: SHOCK + 1], "--since", 2030) == []
    assert told(shocked[: SHOCK + 1]) == told(shocked[: SHOCK + 2], "--since", "2021-06") == CALL_OF_A


def test_a_look_at_the_past_leaves_the_state_as_it_is(morning, shocked, tmp_path):
    morning(shocked)
    before = (tmp_path / "state.json").read_text()
    assert morning(shocked, "--date", "2021-01-04").out == ""
    assert (tmp_path / "state.json").read_text() == before


def test_format_1_has_no_backlog_and_what_it_told_can_be_withdrawn(told, shocked, tmp_path):
    last_dates = dict.fromkeys("ABC", day(shocked, 300))
    content = {"schema": 1, "reported": day(shocked, 300), "last_dates": last_dates, "stale": [], "missing": []}
    (tmp_path / "state.json").write_text(json.dumps(content))
    misprinted = with_price(shocked, 300, "B", 1.5)[:301]
    assert told(misprinted, "--watch", "A") == told(misprinted) == []
    assert json.loads((tmp_path / "state.json").read_text())["schema"] == 2
    assert told(shocked[:302]) == [("B", "withdrawn")] * 2


def test_format_1_knows_who_was_stale_or_missing(morning, told, shocked, tmp_path):
    last_dates = {"A": day(shocked, 290), "B": day(shocked, 299), "GONE": day(shocked, 200)}
    content = {
        "schema": 1,
        "reported": day(shocked, 299),
        "last_dates": last_dates,
        "stale": ["A"],
        "missing": ["GONE"],
    }
    (tmp_path / "state.json").write_text(json.dumps(content))
    result = morning(shocked[:300], "--format", "json")
    assert (entries(result), result.err) == ([("A", "resumed")], "")


# Peers

ANALYST = ("--preset", "analyst")


@pytest.mark.slow
def test_a_call_that_waits_for_its_peers_late_prices_is_told_with_its_true_date(told):
    prices = crisis_prices(end="2021-06-15")
    late = prices.copy()
    late.iloc[-2:, 1:4] = None
    told(prices[:-2], *ANALYST)
    assert ("BANK0", "possible") not in told(late, *ANALYST)
    assert ("BANK0", "possible", "2021-06-15") in told(crisis_prices(end="2021-06-16"), *ANALYST, columns=["date"])


@pytest.mark.parametrize("kept_rows", [0, -3])
@pytest.mark.slow
def test_peers_that_go_missing_withdraw_nothing_for_a_week(told, tmp_path, kept_rows):
    def without_peers(end):
        prices = crisis_prices(end=end)
        prices.loc[crisis_prices(end="2021-06-16").index[kept_rows] :, "BANK1":"BANK3"] = np.nan
        return prices.dropna(axis=1, how="all")

    def morning(prices):
        shutil.rmtree(tmp_path / "prices", ignore_errors=True)
        return told(prices, *ANALYST, "--watch", "BANK0")

    def waiting_since():
        return json.loads((tmp_path / "state.json").read_text()).get("short_since")

    morning(crisis_prices(end="2021-06-11"))
    assert ("BANK0", "possible") in morning(crisis_prices(end="2021-06-16"))
    assert morning(without_peers("2021-06-16")) == morning(crisis_prices(end="2021-06-17")) == []
    assert (morning(without_peers("2021-06-17")), waiting_since()) == ([], "2021-06-17")
    # Peers that are gone with their whole history leave the ticker to be judged alone, which is told once.
    corrections = morning(without_peers("2021-06-24"))
    assert (("BANK0", "possible") in corrections, waiting_since()) == (kept_rows == 0, None)
    assert morning(without_peers("2021-06-24")) == []


def test_a_peers_revised_price_undoes_a_call_only_if_it_makes_a_clear_difference(told):
    def download(own_share, peers_share):
        """The last two days' returns are scaled by these shares."""
        returns = np.log(crisis_prices(end="2021-06-15")).diff().fillna(0)
        returns.iloc[-2:, 0] *= own_share
        returns.iloc[-2:, 1:4] *= peers_share
        return 100 * np.exp(returns.cumsum())

    def chance(prices):
        return Replay.from_prices(prices, preset="analyst").at().tickers.p_recent["BANK0"]

    def morning(prices):
        return told(prices, *ANALYST, "--watch", "BANK0")

    clear, borderline, refuted = (download(0.6, share) for share in (1, 0.33, 0.1))
    assert chance(refuted) < 0.1 < chance(borderline) < 0.5 < chance(clear)
    morning(clear[:-2])
    assert ("BANK0", "possible") in morning(clear)
    assert morning(borderline) == morning(clear) == []
    assert ("BANK0", "withdrawn") in morning(refuted)


def test_gaining_peers_brings_no_backlog(morning, told):
    morning(crisis_prices(end="2021-03-01"), *ANALYST, "--no-peers")
    assert ("OIL0", "jump") in told(crisis_prices(end="2021-06-18"), *ANALYST, "--no-peers")
    upgraded = morning(crisis_prices(end="2021-06-18"), *ANALYST)
    assert (upgraded.out, upgraded.err) == ("", "")
    assert all(date > "2021-06-18" for *_, date in told(crisis_prices(), *ANALYST, columns=["date"]))


def test_gaining_peers_does_not_tell_of_a_ticker_that_stopped_before_the_first_run(told):
    prices = crisis_prices(end="2021-03-01")
    prices.loc["2020-09":, "LONE0"] = np.nan
    assert told(prices, *ANALYST, "--no-peers") == told(prices, *ANALYST) == []


# Two runs at once


def test_of_two_runs_at_once_only_one_tells(morning, shocked, tmp_path, monkeypatch):
    """Unless one is kept out, both read the state and then meet before either has read the prices."""
    morning(shocked[:SHOCK])
    folder = write_directory(tmp_path / "prices", shocked)
    meeting, load = threading.Barrier(2, timeout=1), Loader.load

    def load_after_meeting(*arguments):
        with suppress(threading.BrokenBarrierError):
            meeting.wait()
        return load(*arguments)

    def run(name):
        main(["changes", str(folder), "--state", str(tmp_path / "state.json"), "--output", str(tmp_path / name)])
        return "A, likely" in (tmp_path / name).read_text(encoding="utf-8")

    monkeypatch.setattr(Loader, "load", load_after_meeting)
    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(run, ["first.txt", "second.txt"])) == [False, True]


@posix_only
def test_a_run_that_waits_in_vain_says_so_and_changes_nothing(morning, shocked, tmp_path, monkeypatch):
    monkeypatch.setattr("volcp_tui.cli.morning._LONGEST_WAIT_SECONDS", 0.1)
    (tmp_path / "link.json").symlink_to(tmp_path / "state.json")
    morning(shocked[:SHOCK])
    with FileLock(tmp_path / ".volcp-state.json.lock"):
        result = morning(shocked, "--state", tmp_path / "link.json")
    assert (result.code, result.out) == (1, "")
    assert "another run has held" in result.err
    assert "A, likely" in morning(shocked).out


# Any mix of these

FIRST_MORNING = 200
DAYS = 260


def eventful_prices(rng, tickers):
    sigmas = np.repeat(rng.choice([0.005, 0.015, 0.05], (DAYS // 20, tickers)), 20, axis=0)
    sigmas[:140] = 0.015
    returns = sigmas * rng.standard_t(4, sigmas.shape)
    names = [f"T{number}" for number in range(tickers)]
    return pd.DataFrame(100 * np.exp(returns.cumsum(axis=0)), pd.bdate_range("2020-01-01", periods=DAYS), names)


def prices_with_peers(rng):
    """Six tickers that share most of their moves, and their regimes from the time that they have peers."""
    common = eventful_prices(rng, 1)
    sigmas = np.log(common.T0).diff().abs().rolling(10, min_periods=1).mean().fillna(0).to_numpy()[:, None]
    own = np.exp((0.6 * sigmas * rng.standard_normal((DAYS, 6))).cumsum(axis=0))
    return pd.DataFrame(own * common.to_numpy(), common.index, [f"T{number}" for number in range(6)])


def as_downloaded(rng, prices, misprints=(0.8, 1.3)):
    prices = prices.copy()
    for ticker in prices:
        column = prices.columns.get_loc(ticker)
        if rng.random() < 0.5:  # unfinished
            prices.iloc[-1, column] = prices.iloc[-2, column] * np.exp(rng.normal(0, 0.02))
        if rng.random() < 0.1:  # a misprint
            prices.iloc[-rng.integers(1, 40), column] *= rng.choice(misprints)
        if rng.random() < 0.2:  # late, or cut short
            prices.iloc[-rng.integers(1, 8) :, column] = None
        if rng.random() < 0.05:  # a hole
            prices.iloc[-15:-11, column] = None
    return prices.drop(columns=rng.choice(prices.columns, rng.choice([0, 0, 1])))


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(
    "settings", ["--model paper", "--model robust --hazard 0.01", "--relative", "--preset analyst"]
)
@pytest.mark.slow
def test_what_was_told_less_what_was_withdrawn_ends_as_one_clean_run(tmp_path, settings, seed):
    rng = np.random.default_rng(seed)
    prices = eventful_prices(rng, 11 if "relative" in settings else 5)
    if "analyst" in settings:
        prices = prices_with_peers(rng)
    folder = tmp_path / "prices"
    standing, stale, reasons = set(), set(), set()

    def run(download, *flags):
        shutil.rmtree(folder, ignore_errors=True)
        found = volcp("changes", write_directory(folder, download), *settings.split(), "--format", "json", *flags)
        return entries(found, "date", "called", "withdraws", "reason")

    def morning(download, *flags):
        found = run(download, "--state", tmp_path / "state.json", *flags)
        for ticker, _, _, called, withdraws, reason in found:
            reasons.add(reason)
            if withdraws:
                standing.remove((ticker, withdraws, called))
        for ticker, kind, date, _, withdraws, _ in found:
            if kind == "stale":
                stale.add(ticker)
            elif kind == "resumed":
                stale.discard(ticker)
            elif not withdraws:
                assert (ticker, kind, date) not in standing
                standing.add((ticker, kind, date))

    morning(prices[: FIRST_MORNING + 1])
    for last in range(FIRST_MORNING + 1, DAYS):
        if rng.random() < 0.5:
            watch = ["--watch", "T0,T1"] if rng.random() < 0.2 else []
            morning(as_downloaded(rng, prices[: last + 1]), *watch)
    morning(prices)

    clean = run(prices, "--since", day(prices, FIRST_MORNING - 1))
    assert len(clean) > 5
    assert {REVISED, "prices were cut short", "prices came late"} <= reasons
    assert stale == set()
    if "analyst" in settings:  # an entry that peers' prices left borderline stands too
        assert all(is_told_near(entry[:3], standing) for entry in clean if entry[1] in ("possible", "likely"))
    else:
        assert standing == {entry[:3] for entry in clean}
    assert run(prices, "--state", tmp_path / "state.json") == []


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.slow
def test_late_and_revised_peers_lose_no_call_and_have_no_entry_told_twice(told, seed):
    rng = np.random.default_rng(seed)
    prices = prices_with_peers(rng)
    heard, taken_back = [], set()

    def morning(download):
        found = told(download, *ANALYST, "--watch", "T0", columns=["date", "called", "withdraws"])
        taken_back.update((withdraws, called) for *_, called, withdraws in found)
        heard.extend((kind, date) for _, kind, date, _, withdraws in found if not withdraws)

    morning(prices[: FIRST_MORNING + 1])
    for last in range(FIRST_MORNING + 1, DAYS):
        morning(as_downloaded(rng, prices[: last + 1], misprints=(0.98, 1.02)).assign(T0=prices.T0))
    morning(prices)

    assert len(heard) == len(set(heard))
    clean = Replay.from_prices(prices, preset="analyst").changes(prices.index[FIRST_MORNING])
    due = clean[(clean.ticker == "T0") & clean.kind.isin(["possible", "likely"])]
    assert len(due)
    for kind, date in zip(due.kind, due.date, strict=True):
        assert is_told_near((kind, date), set(heard) - taken_back)


def is_told_near(entry, standing):
    """With peers, an entry that was told a day or two early keeps that date."""
    *what, date = entry
    return any((*what, str(each.date())) in standing for each in pd.date_range(end=date, periods=5))

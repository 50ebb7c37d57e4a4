import re

import numpy as np
import pandas as pd
import pytest

from tests.support.prices import ragged_prices
from tests.support.report import LAST_DAY, report, shocked_prices, words_in, write_wide
from volcp_tui.replay.clusters import distances
from volcp_tui.report import changes, clusters, tickers

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

NAMES = ["AAA", "BBB", "CCC", "DDD", "EEE"]
SINCE = ("--since", "2020-08-06")


@pytest.fixture
def shocked(tmp_path):
    return write_wide(tmp_path / "prices.csv", shocked_prices(NAMES, ["AAA", "BBB", "CCC"]))


def test_it_tells_of_the_planted_change_and_needs_nothing_outside_itself(shocked):
    page = report(shocked, *SINCE)
    assert "CCC since Aug 7. 3 tickers jumped (" in page.text("header")
    assert " +9.4%). This covers the days after 2020-08-06" in page.text("header")
    assert "Of all 5 tickers, 3 (60%) changed" in page.text("header")
    assert "AAA, likely since Aug 7" in page.text("changes")
    move = f"+{np.expm1(0.09):.1%}"
    assert [[*row[:3], *row[4:]] for row in page.table("tickers")[:3]] == [
        [name, "100%", "2020-08-07", move, "1"] for name in NAMES[:3]
    ]
    assert "Cluster 1: 3 tickers since about 2020-08-07" in page.text("clusters")
    assert {"Typical", "AAA", "BBB", "CCC"} <= set(words_in(page.pictures["clusters"][0]))
    assert set(NAMES) <= set(words_in(page.pictures["map"][0]))
    assert len(page.pictures["charts"]) == 3

    assert {tag for tag, _ in page.tags}.isdisjoint({"script", "link", "iframe", "object", "a"})
    assert not re.search(r"https?:|url\(|@import", page.html)
    assert str(shocked.parent) not in page.html
    addresses = [value for _, pairs in page.tags for name, value in pairs.items() if name in ("src", "srcset", "href")]
    for pictures in page.pictures.values():
        elements = [element for picture in pictures for element in picture.iter()]
        assert not any(element.tag.endswith("script") for element in elements)
        addresses += [value for element in elements for name, value in element.items() if name.endswith("href")]
    assert all(address.startswith(("data:", "#")) for address in addresses)


@pytest.mark.parametrize(
    ("date", "flags"),
    [
        ("2020-09-15", ("--watch", "A01,A02,B00,B01,LATE")),  # within a freeze, and just after a delisting
        ("2020-10-01", ("--model", "robust", "--relative", "--repair")),  # on a spike that is not yet undone
    ],
)
@pytest.mark.many_cases
def test_it_is_the_same_when_later_rows_are_cut_off(tmp_path, date, flags):
    prices = ragged_prices()
    prices["LATE"] = prices["B02"]["2020-11-02":] * 2
    prices["MORE"] = prices["B02"] * prices["B03"]
    prices.loc[["2020-03-03", "2020-12-01"], "B02"] = -1
    prices.loc["2020-12-15":, "B03"] *= 100
    known = prices[:date].dropna(axis="columns", how="all")
    flags = (*flags, "--since", "2020-09-01")
    whole = report(write_wide(tmp_path / "whole" / "prices.csv", prices), "--date", date, *flags)
    cut = report(write_wide(tmp_path / "cut" / "prices.csv", known), *flags)
    assert whole.text("notes") == cut.text("notes")
    assert whole.html.splitlines() == cut.html.splitlines()
    assert "frozen: B00" in whole.text("notes")
    assert "bad-price: B02, 2020-03-03" in whole.text("notes")


@pytest.mark.slow
def test_users_text_stays_text(tmp_path):
    names = ["<script>x", r"$\oops{$", "_under", "トヨタ", "{{7*7}}", 'a"&amp;']
    path = write_wide(tmp_path / "<img onerror=x>.csv", shocked_prices(names, names))
    labels = pd.DataFrame({"ticker": names, "name": "</td><script>", "sector": "<u>Banks"})
    labels.to_csv(tmp_path / "<s>.csv", index=False)
    page = report(path, "--labels", tmp_path / "<s>.csv", *SINCE)
    assert {tag for tag, _ in page.tags}.isdisjoint({"script", "u", "s"})
    assert not any(name.startswith("on") for _, attributes in page.tags for name in attributes)
    assert {row[0] for row in page.table("tickers")} == {f"{name} </td><script>" for name in names}
    assert set(names) <= set(words_in(page.pictures["map"][0]))
    assert set(names) <= set(words_in(page.pictures["clusters"][0]))
    assert "6 <u>Banks" in page.text("changes")
    assert "<img onerror=x>.csv" in page.text("header")
    assert "labels <s>.csv" in page.text("settings")


def test_the_watchlist_marks_what_has_gone_quiet(tmp_path):
    prices = shocked_prices(NAMES, ["AAA", "BBB"])
    prices.loc["2020-08-05":, "CCC"] = np.nan
    prices.loc["2020-06-02":, "DDD"] = np.nan
    prices.loc[:"2020-08-10", "EEE"] = np.nan
    page = report(write_wide(tmp_path / "prices.csv", prices), "--watch", "aaa,CCC,DDD,EEE,ZZZ", *SINCE)
    watched, stale, mark, dropped, new = page.table("tickers")
    assert watched[0] == "AAA"
    assert (stale[0], stale[4], mark[1]) == ("CCC", "no price", "stale: no price since 2020-08-04")
    assert dropped == ["DDD", "dropped out: no price since 2020-06-01"]
    assert new == ["EEE", "too few prices so far"]
    assert "unknown ticker 'ZZZ'" in page.text("tickers")
    assert "BBB" not in page.text("changes") + page.text("charts")
    assert "Watched: AAA Others: BBB" in page.text("clusters")


def test_a_crisis_is_bounded_and_says_what_was_left_out(shocked, monkeypatch):
    monkeypatch.setattr(changes, "MOST_CHARTS", 1)
    monkeypatch.setattr(changes, "MOST_LINES", 1)
    monkeypatch.setattr(tickers, "MOST_UNWATCHED", 2)
    page = report(shocked, *SINCE)
    assert len(page.pictures["charts"]) == 1
    assert "Left out: 2 more tickers" in page.text("charts")
    assert "Left out: 2 more lines" in page.text("changes")
    assert len(page.table("tickers")) == 2
    assert "Left out: 3 more tickers" in page.text("tickers")


def test_a_quiet_market_lists_nobody_as_likely_to_have_changed(shocked, monkeypatch):
    monkeypatch.setattr(tickers, "MOST_UNWATCHED", 2)
    page = report(shocked, "--date", "2020-07-31")
    assert "Nothing is new; no call is open. This covers the days after 2020-07-30" in page.text("header")
    assert "No ticker has more than a slight chance" in page.text("tickers")


def test_newer_pairs_do_not_crowd_out_a_large_cluster(tmp_path, monkeypatch):
    monkeypatch.setattr(clusters, "MOST_CLUSTERS", 1)
    prices = shocked_prices(NAMES, NAMES[:2])
    prices.iloc[-30::2, 2:] *= 1.15
    page = report(write_wide(tmp_path / "prices.csv", prices), "--clusters", 2)
    assert "Cluster 2: 3 tickers" in page.text("clusters")
    assert "Left out: 1 more cluster." in page.text("clusters")


def test_a_lone_level_is_in_its_own_units(tmp_path):
    levels = np.log(shocked_prices(["SPREAD"], ["SPREAD"]) / 100)
    page = report(write_wide(tmp_path / "prices.csv", levels), "--values", "levels", *SINCE)
    (row,) = page.table("tickers")
    assert "%" not in row[3]
    assert row[4] == "+0.090"
    assert not any("%" in word for word in words_in(page.pictures["charts"][0]))
    assert "at least two active tickers" in page.text("clusters")


def test_on_the_first_date_nobody_is_active(shocked):
    page = report(shocked, "--date", "2020-01-01")
    assert "No ticker is active" in page.text("header")
    assert page.table("tickers") == []


def test_too_many_to_cluster_leaves_the_rest(shocked, monkeypatch):
    monkeypatch.setattr(distances, "MOST_TICKERS", 4)
    page = report(shocked)
    assert "5 active tickers are too many to cluster" in page.text("clusters")
    assert [row[-1] for row in page.table("tickers")] == ["-"] * 5
    assert LAST_DAY in page.text("header")
    assert "map" not in page.pictures

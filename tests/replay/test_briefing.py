"""The briefing, on banks that rise together. The front ends' own tests check that each reads from it."""

import datetime as dt
from dataclasses import replace
from types import SimpleNamespace

import pandas as pd
import pytest

from tests.support.prices import crisis_prices, steady_prices
from volcp_tui import Replay
from volcp_tui.replay import briefing as briefing_module
from volcp_tui.replay.book.book import read_book
from volcp_tui.replay.briefing import Briefing, _episode_words
from volcp_tui.replay.changes.feed import find_changes
from volcp_tui.replay.clusters.past import EpisodeLog
from volcp_tui.settings.options import override

BEFORE_THE_RUN = dt.date(2021, 6, 11)
IN_THE_RUN = dt.date(2021, 6, 18)
HOLDINGS = {"BANK0": 0.1, "BANK2": -0.3, "OIL1": 0.6}


def brief(date=IN_THE_RUN, since=BEFORE_THE_RUN, holdings=None, only=None):
    replay = Replay.from_prices(crisis_prices(), preset="analyst", holdings=holdings)
    market = replay._market
    book = read_book(market, replay.settings)
    return Briefing(market, market.calendar.row_of(date), replay.settings, book, only and market.flags_of(only), since)


def tickers_of(changes):
    return [change.ticker for change in changes]


def test_it_lists_the_watched_tickers_changes_of_its_span():
    assert set(tickers_of(brief().changes)) == {"BANK0", "BANK1", "BANK2", "BANK3"}
    assert set(tickers_of(brief(only=["BANK1", "OIL1"]).changes)) == {"BANK1"}
    assert brief(since=dt.date(2021, 6, 17)).changes == []


def test_every_part_puts_the_largest_exposure_first():
    briefing = brief(holdings=HOLDINGS)
    assert briefing.weights == pytest.approx(HOLDINGS)
    assert list(dict.fromkeys(briefing.columns["ticker"]))[:2] == ["BANK2", "BANK0"]
    assert tickers_of(briefing.new_regimes)[:2] == ["BANK2", "BANK0"]
    assert briefing.stories[0].changes[0].ticker == "BANK2"
    assert "(BANK2, BANK0, " in briefing.headline
    assert "that is long 10% and short 30% of your book" in briefing.headline


def test_weights_are_those_of_its_own_date(tmp_path):
    (tmp_path / "book.csv").write_text("ticker,quantity\nBANK0,1\nOIL1,1\n")
    briefing = brief(holdings=tmp_path / "book.csv")
    briefing.known_section = briefing.section
    earlier = briefing.on(briefing.row - 5)
    prices = crisis_prices().loc[str(BEFORE_THE_RUN), ["BANK0", "OIL1"]]
    assert earlier.weights == pytest.approx((prices / prices.sum()).to_dict())
    assert earlier.portfolio.weights.tolist() == pytest.approx((prices / prices.sum()).tolist())


def test_stories_name_episodes_but_never_make_the_app_wait_for_them():
    briefing = brief()
    log = EpisodeLog(briefing.market, briefing.settings.clustering)
    assert not any("the rise of" in story.news for story in briefing.stories_with(log))
    assert log.unseen([briefing.row - 3]) == [briefing.row - 3]
    assert any("join the rise of 2021-06" in story.news for story in briefing.stories)
    assert all(change.joining for change in briefing.new_regimes)


def test_a_ticker_joins_an_episode_on_its_first_day_in_it_and_only_in_its_direction():
    briefing = brief()
    call = next(change for change in briefing.changes if change.kind == "possible")

    def news(change):
        return briefing.with_changes([change]).stories[0].news

    assert "; joins the rise of" in news(call)
    assert "; in the rise of" in news(replace(call, row=briefing.row))
    assert "the rise of" not in news(replace(call, vol=call.vol_before / 2))


def test_under_a_method_without_episodes_no_story_names_one():
    briefing = brief()
    by_tree = replace(briefing, settings=override(briefing.settings, {"method": "average"}))
    assert by_tree.stories
    assert not any(change.joining for story in by_tree.stories for change in story.changes)


def test_a_market_that_is_a_day_behind_has_its_own_newest_day_also_in_a_feed():
    prices = steady_prices(tickers=["NY", "TOKYO"])[:"2024-06-11"]
    prices.loc["2024-06-10":] *= 0.79
    prices.loc["2024-06-11", "NY"] = None
    replay = Replay.from_prices(prices, model="robust")
    market = replay._market
    briefing = Briefing(market, len(market.calendar) - 1, replay.settings)
    from_feed = briefing.read_from(lambda rows: find_changes(market, rows))
    assert tickers_of(briefing.changes) == tickers_of(from_feed.changes) == ["NY"]
    assert (str(briefing.span.since), str(briefing.covered_span.since)) == ("2024-06-10", "2024-06-07")


def test_each_part_is_worked_out_only_when_asked_for(monkeypatch):
    for name in ("CrossSection", "EpisodeLog", "change_columns", "find_changes"):
        monkeypatch.setattr(briefing_module, name, None)
    assert brief(holdings=HOLDINGS).weights
    assert brief().headline.startswith("Volatility rose in 4 tickers")


def test_other_entries_change_the_news_and_not_the_portfolio():
    briefing = brief(holdings=HOLDINGS)
    portfolio = briefing.portfolio
    assert "4 tickers" in briefing.headline
    told = briefing.with_changes([change for change in briefing.changes if change.ticker == "BANK1"])
    assert told.headline.startswith("Volatility rose in BANK1 since")
    assert told.portfolio is portfolio


@pytest.mark.parametrize(("days_later", "open_calls"), [(42, "1 call is still open"), (43, "no call is open")])
def test_a_call_is_open_for_42_days(days_later, open_calls):
    prices = crisis_prices(end=str(IN_THE_RUN))
    frozen_afterwards = prices.reindex(pd.bdate_range(prices.index[0], "2021-09-30")).ffill()
    replay = Replay.from_prices(frozen_afterwards, preset="analyst")
    market = replay._market
    called = next(each.row for each in brief(only=["BANK0"]).changes if each.kind == "possible")
    briefing = Briefing(market, called + days_later, replay.settings, watched=market.flags_of(["BANK0"]))
    assert briefing.headline == f"Nothing is new; {open_calls}."


def test_a_feed_gives_the_same_headline_once_it_knows_enough():
    briefing = brief(since=None)
    asked = []

    def feed(rows):
        asked.append(rows)
        return find_changes(briefing.market, rows)

    assert briefing.read_from(feed).headline == briefing.headline == "Nothing is new; 4 calls are still open."
    assert [len(rows) for rows in asked] == [1, 43]
    assert briefing.read_from(lambda rows: None) is None
    assert briefing.read_from(lambda rows: [] if len(rows) == 1 else None) is None
    assert briefing.read_from(lambda rows: []).headline == "Nothing is new; no call is open."


@pytest.mark.parametrize(
    ("earlier_day", "changed", "suffix"), [(7, 5, " (formerly 1970-01-08)"), (7, 4, ""), (9, 5, ""), (1, 5, "")]
)
def test_an_episode_whose_day_has_moved_gives_its_former_name(earlier_day, changed, suffix):
    """Today's episode is of day 9, and takes in any that began from day 5 on."""

    def sighting(day):
        episode = SimpleNamespace(day=day, in_words="the rise", continues=lambda earlier: earlier.day >= 5)
        return SimpleNamespace(episode=episode, changed=changed)

    assert _episode_words(sighting(9), [sighting(earlier_day)]) == f"the rise{suffix}"

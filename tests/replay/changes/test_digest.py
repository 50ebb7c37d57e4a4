import datetime as dt
import math
from dataclasses import replace

import pytest

from volcp_tui.prices.series import Label
from volcp_tui.replay.changes.digest import digest
from volcp_tui.replay.changes.entries import Change, Kind, Reason
from volcp_tui.support.days import to_day

TODAY = to_day(dt.date(2023, 3, 17))
LIKELY = Change("KEY", Kind.LIKELY, 9, TODAY, TODAY - 8, 0.9, 0.94, 0.33, -0.06, None, TODAY, False, False)


def sentences(changes, labels=None):
    return [story.sentence for story in digest(changes, labels or {})]


def test_a_crisis_is_a_few_lines_with_every_ticker_named():
    banks = [replace(LIKELY, ticker=f"B{number}") for number in range(7)]
    others = [replace(LIKELY, ticker=f"X{number}", since_day=TODAY - 10 * number) for number in range(5)]
    calm = replace(LIKELY, ticker="C", vol=0.2)
    repeats = [replace(change, kind=Kind.POSSIBLE) for change in banks]
    stories = digest([*repeats, *others, calm, *banks], {bank.ticker: Label("", "Financials") for bank in banks})
    assert [story.sentence for story in stories] == [
        "7 Financials, likely since Mar 9, 33→94%",
        "5 others, likely since about Feb 25, 33→94%",
        "C, likely since Mar 9, 33→20%",
    ]
    assert stories[0].members == [bank.ticker for bank in banks]


def test_each_kind_has_plain_words():
    entry = replace(LIKELY, p_recent=0.62, log_return=math.log(1.14), called_day=TODAY - 3, last_day=TODAY - 400)
    assert sentences([replace(entry, kind=kind, ticker=kind[0].upper()) for kind in Kind if kind != "likely"]) == [
        "P, possible since Mar 9, 33→94% (62% chance)",
        "L, found late, since Mar 9, 33→94%",
        "W, withdrawn: the call of Mar 14 no longer holds",
        "J, jump of +14%",
        "S, stale: no price since Feb 10 2022",
        "R, resumed: first price since Feb 10 2022",
    ]


def test_levels_are_never_pooled_and_a_suspect_price_is_named():
    rates = [replace(LIKELY, ticker=f"R{number}", is_level=True, is_suspect=not number) for number in range(4)]
    assert sentences(rates)[:2] == [
        "R0, likely since Mar 9, 0.33→0.94 (suspect price)",
        "R1, likely since Mar 9, 0.33→0.94",
    ]


def test_a_possible_change_has_its_own_chance_and_never_reads_as_likely():
    possible = replace(LIKELY, kind=Kind.POSSIBLE, p_recent=0.9)
    assert sentences([replace(possible, chance=0.55)])[0].endswith("(55% chance)")
    assert sentences([replace(possible, chance=0.797)])[0].endswith("(79% chance)")


def test_a_shared_date_is_exact_only_if_it_is_every_tickers():
    changes = [replace(LIKELY, ticker=f"X{number}", since_day=TODAY - 8 + number // 3) for number in range(4)]
    assert sentences(changes) == ["4 tickers, likely since about Mar 9, 33→94%"]


def test_a_silent_market_is_one_line_whatever_its_sectors():
    stale = [replace(LIKELY, ticker=f"L{number}", kind=Kind.STALE, last_day=TODAY - 14) for number in range(5)]
    labels = {change.ticker: Label("", "Energy") for change in stale[:3]}
    assert sentences(stale, labels) == ["5 tickers, stale: no price since Mar 3"]
    assert sentences(stale[:2]) == ["2 tickers, stale: no price since Mar 3"]


def withdrawal_of(change):
    return replace(
        LIKELY, kind=Kind.WITHDRAWN, called_day=change.day, reason=Reason.REVISED, withdraws=change.as_ledger_entry
    )


def test_an_entry_that_a_revision_only_moves_by_a_day_is_not_told_again():
    late = replace(LIKELY, kind=Kind.LATE, since_day=TODAY - 60)
    yesterdays = withdrawal_of(replace(late, day=TODAY - 1, since_day=TODAY - 62))
    assert sentences([late, yesterdays]) == []
    assert len(sentences([replace(late, since_day=TODAY - 30), yesterdays])) == 2
    assert len(sentences([replace(late, vol=0.1), yesterdays])) == 2


@pytest.mark.parametrize("days_ago", [1, 10])
def test_a_real_call_does_not_pass_for_a_misprints_call_that_has_moved(days_ago):
    of_misprint = replace(LIKELY, day=TODAY - days_ago, since_day=TODAY - days_ago)
    assert len(sentences([LIKELY, withdrawal_of(of_misprint)])) == 2


def test_a_call_that_comes_of_a_jump_is_told_even_in_place_of_another_entry():
    call = replace(LIKELY, is_jump=True)
    for earlier in (replace(LIKELY, day=TODAY - 1), replace(LIKELY, kind=Kind.JUMP)):
        assert sentences([call, withdrawal_of(earlier)]) == ["KEY, likely since Mar 9, 33→94%"]


def test_each_kind_is_withdrawn_in_plain_words_and_a_vanished_call_takes_its_sequels_with_it():
    kinds = (Kind.POSSIBLE, Kind.LIKELY, Kind.WITHDRAWN, Kind.LATE)
    withdrawals = [withdrawal_of(replace(LIKELY, kind=kind)) for kind in kinds]
    assert [sentences([one])[0].removesuffix(", as prices were revised") for one in withdrawals] == [
        "KEY, withdrawn: the call of Mar 17 no longer holds",
        "KEY, withdrawn: the change called likely on Mar 17 is no longer that sure",
        "KEY, restored: the call withdrawn on Mar 17 stands after all",
        "KEY, withdrawn: the late find of Mar 17 no longer holds",
    ]
    assert sentences(withdrawals[:3]) == sentences(withdrawals[:1])


def late_falls(*days_ago):
    fall = replace(LIKELY, kind=Kind.LATE, vol_before=0.4, vol=0.3)
    return [replace(fall, ticker=f"F{n}", row=9 - ago, day=TODAY - ago) for n, ago in enumerate(days_ago)]


def test_late_falls_share_one_line_below_the_rest_of_their_newest_day():
    late_rise = replace(LIKELY, kind=Kind.LATE, row=8, day=TODAY - 1)
    jump = replace(LIKELY, ticker="J", kind=Kind.JUMP)
    stories = digest([*late_falls(*range(10)), late_rise, jump], {})
    assert [story.sentence for story in stories] == [
        "J, jump of -5.8%",
        "10 tickers, found late from Mar 8 on, about 25% calmer",
        "KEY, found late, since Mar 9, 33→94%",
    ]
    assert stories[1].members == [*(f"F{number}" for number in range(8)), "..."]


def test_late_falls_come_last_however_much_of_the_book_they_are():
    stories = digest([*late_falls(0, 0), replace(LIKELY, row=1, day=TODAY - 8)], {}, {"F0": 0.5, "KEY": 0.1})
    assert [story.heading for story in stories] == ["KEY (10% of the book)", "2 tickers (50% of the book)"]


def test_a_few_late_falls_of_different_days_stay_under_their_dates():
    assert [story.day for story in digest(late_falls(0, 1, 1, 2), {})] == [TODAY, TODAY - 1, TODAY - 1, TODAY - 2]

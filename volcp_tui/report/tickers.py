"""The report's table of tickers: the watchlist, or else those likeliest to have changed."""

from dataclasses import dataclass

import numpy as np

from volcp_tui.display.wording import chance, move_text, shown_direction, vol_news, weight_text
from volcp_tui.prices.series import Label
from volcp_tui.replay.tickers.columns import since_text
from volcp_tui.report.subject import Subject
from volcp_tui.support.days import iso

MOST_UNWATCHED = 20
MOST_WATCHED = 1000
_LEAST_CHANCE = 0.1
"""On a quiet day, a table of the likeliest would otherwise be filled with tickers that surely did not change."""


@dataclass(frozen=True)
class TickerLine:
    """A ticker that is not active has nothing but its marks."""

    ticker: str
    label: Label
    marks: list[str]
    is_active: bool = False
    chance: str = ""
    since: str = ""
    direction: int = 0
    vol: str = ""
    move: str = ""
    is_jump: bool = False
    whose_move: str = ""
    cluster: str = ""
    weight: str = ""


@dataclass(frozen=True)
class TickerTable:
    rows: list[TickerLine]
    left_out: int
    has_levels: bool


def ticker_table(subject: Subject) -> TickerTable:
    section = subject.section
    # Chances that read the same are ranked by the latest change, not by digits that nobody sees.
    exposures = [abs(subject.briefing.weights.get(ticker, 0)) for ticker in section.names]
    ranked = np.lexsort((-section.since_rows, -section.p_recent.round(2), np.negative(exposures)))
    positions = ranked[subject.watched[section.indices[ranked]]]
    inactive = _inactive_rows(subject) if subject.has_watchlist else []
    most = MOST_WATCHED if subject.has_watchlist else MOST_UNWATCHED
    shown = positions[:most]
    if len(positions) > most and not subject.has_watchlist:
        shown = shown[section.p_recent[shown] >= _LEAST_CHANCE]
    rows = [_active_row(subject, position) for position in shown.tolist()] + inactive[:most]
    left_out = len(positions) + len(inactive) - len(rows)
    return TickerTable(rows, left_out, bool(section.is_level[shown].any()))


def _active_row(subject: Subject, position: int) -> TickerLine:
    section = subject.section
    ticker = section.names[position]
    is_level = bool(section.is_level[position])
    vol = float(section.vols[position])
    vol_before = float(section.vols_before[position])
    has_moved_today = section.last_days[position] == subject.today
    return TickerLine(
        ticker,
        subject.label(ticker),
        _marks(subject, position),
        is_active=True,
        chance=chance(section.p_recent[position]),
        since=since_text(section, position),
        direction=shown_direction(vol, vol_before, is_level, section.ages[position]),
        vol=vol_news(vol_before, vol, is_level, section.ages[position]),
        move=move_text(section.log_returns[position], is_level) if has_moved_today else "no price",
        is_jump=bool(has_moved_today and section.is_jump[position]),
        whose_move=(has_moved_today and section.moves[position]) or "",
        cluster=subject.clustering.name_of(position) if subject.clustering else "",
        weight=weight_text(subject.briefing.weights[ticker]) if ticker in subject.briefing.weights else "",
    )


def _marks(subject: Subject, position: int) -> list[str]:
    section = subject.section
    marks = []
    if section.is_stale[position]:
        marks.append(f"stale: no price since {iso(section.last_days[position])}")
    if section.suspect_note(position):
        marks.append("suspect price")
    return marks


def _inactive_rows(subject: Subject) -> list[TickerLine]:
    dropped = subject.section.dropped_among(subject.watched)
    marks = {ticker: f"dropped out: no price since {iso(day)}" for ticker, day in dropped.items()}
    for index in np.flatnonzero(subject.watched).tolist():
        ticker = subject.market.names[index]
        if ticker not in subject.section.positions:
            marks.setdefault(ticker, "too few prices so far")
    return [TickerLine(ticker, subject.label(ticker), [mark]) for ticker, mark in marks.items()]

"""A book in words, the same in the app, the commands and the report."""

import math

from volcp_tui.arrays import Ints
from volcp_tui.display.wording import chance, money, vol_change, vol_percent, vol_text, weight_text
from volcp_tui.model.outlook import MONTH
from volcp_tui.replay.book.risk import BookRisk, Lack
from volcp_tui.replay.book.tables import holding_columns, weight_with
from volcp_tui.support.days import iso
from volcp_tui.support.text import listed

ASSUMPTIONS = "Today's weights are applied to every date, and each series is taken in its own currency."
BRIEF_ASSUMPTIONS = "Today's weights on every date; each series in its own currency"
HOLDING_HEADINGS = ("Ticker", "Weight", "Next month", "Share of risk", "Episode", "Note")
FIGURE_HEADINGS = HOLDING_HEADINGS[1:4]


def book_line(risk: BookRisk) -> str:
    """What opens the morning's changes and the report."""
    clauses = [f"next month {outlook_text(risk)}", _prefixed("99% daily loss ", loss_text(risk, "var_99"))]
    rises = [exposure for exposure in risk.young_episodes if exposure.episode.is_rise]
    clauses += [f"{weight_text(each.weight)} is in {each.episode.in_words}" for each in rises[:1]]
    clauses += gap_clauses(risk)
    return " ".join([f"Book: {'; '.join(filter(None, clauses))}.", *all_assumptions(risk)])


def figure_lines(risk: BookRisk) -> dict[str, str]:
    """Each figure of the whole book that is known, under its heading."""
    own = risk.own
    lines = {"Next month": outlook_text(risk, with_interval=True)}
    if var := loss_text(risk, "var_99"):
        lines["Next day"] = f"99% value at risk {var}; expected shortfall {loss_text(risk, 'es_99')}"
    if own is not None:
        since = "the start" if own.from_start[0] else iso(own.since_days[0])
        odds = f"{chance(own.p_recent[0])} chance of a recent change"
        vols = vol_change(own.vols_before[0], own.vols[0], is_level=False, age=own.ages[0])
        lines["Regime"] = f"{vols} since {since}; {odds}"
    if exposures := risk.young_episodes:
        lines["Episodes"] = ", ".join(f"{weight_text(each.weight)} in {each.episode.name}" for each in exposures)
    return lines | {"Gaps": f"{'; '.join(gap_clauses(risk)) or 'Every holding has fresh prices'}."}


def holding_table(risk: BookRisk, holdings: Ints) -> tuple[tuple[str, ...], list[list[str]]]:
    """The headings and rows. There is a column of notes only if one of these holdings has a gap."""
    columns = holding_columns(risk, holdings)
    headings = HOLDING_HEADINGS if any(columns["gap"]) else HOLDING_HEADINGS[:-1]
    names = ("ticker", "weight", "outlook", "risk_share", "episode", "gap")
    rows = [
        [ticker, weight_text(weight), vol_text(outlook, is_level=False), weight_text(share), episode or "-", gap or ""]
        for ticker, weight, outlook, share, episode, gap in zip(*(columns[name] for name in names), strict=True)
    ]
    return headings, [row[: len(headings)] for row in rows]


def size_text(risk: BookRisk) -> str:
    """Such as "worth 100,000, 5% cash"."""
    worth = "" if math.isnan(risk.value) else f"{'gross' if risk.is_hedged else 'worth'} {money(risk.value)}"
    return ", ".join(filter(None, [worth, f"{weight_text(risk.cash_weight)} cash" if risk.book.cash else ""]))


def outlook_text(risk: BookRisk, with_interval: bool = False) -> str:
    figures = risk.own.outlook_figures if risk.own else {}
    if not figures or math.isnan(figures["outlook"][0]):
        return f"not known before {MONTH} returns"
    outlook, low, high = (vol_percent(figures[name][0]) for name in ("outlook", "outlook_low", "outlook_high"))
    interval = f" (likely {low.removesuffix('%')} to {high})" if with_interval else ""
    before = risk.outlook_a_month_ago
    return f"{outlook} volatility a year{interval}" + (
        "" if math.isnan(before) else f", {vol_percent(before)} a month ago"
    )


def loss_text(risk: BookRisk, name: str) -> str:
    """Such as "2.4% (2,400)"."""
    loss = float(risk.own.outlook_figures[name][0]) if risk.own else math.nan
    if math.isnan(loss):
        return ""
    return (
        vol_percent(loss)
        if math.isnan(risk.value)
        else f"{vol_percent(loss)} ({money(loss * risk.value, is_estimate=True)})"
    )


def _prefixed(prefix: str, text: str) -> str:
    return text and prefix + text


def gap_clauses(risk: BookRisk) -> list[str]:
    """Such as "12% of the book has no prices (ABC, DEF)"."""
    clauses = []
    for lack in Lack:
        if gaps := [gap for gap in risk.gaps if gap.lack is lack]:
            weight = weight_with(risk, lack)
            share = "an unknown share" if math.isnan(weight) else weight_text(weight)
            names = [gap.name if gap.last_day is None else f"{gap.name} since {iso(gap.last_day)}" for gap in gaps]
            if weight == 0:  # such as a future, whose exposure is no part of the book's value
                clauses.append(f"not counted, with no value and {lack}: {listed(names)}")
            else:
                clauses.append(f"{share} of the book has {lack} ({listed(names)})")
    return clauses


def all_assumptions(risk: BookRisk) -> list[str]:
    return [*remarks(risk), ASSUMPTIONS]


def remarks(risk: BookRisk) -> list[str]:
    """What was assumed of this book in particular, as sentences."""
    found = list(risk.book.remarks)
    if risk.is_hedged:
        found.append("Shorts leave little net value, so weights and percentages are of the gross value")
    if risk.is_counted.any() and (abs(risk.weights[~risk.is_counted]) > 0).any():
        found.append("Holdings without prices are taken to move like the rest")
    if risk.own and (last_day := int(risk.own.last_days[0])) != risk.today:
        found.append(f"The book's figures are those of {iso(last_day)}, its latest trading day")
    if newcomers := risk.newcomers:
        found.append(f"The others stand in for the short history of {listed(newcomers)}")
    return [f"{remark}." for remark in found]

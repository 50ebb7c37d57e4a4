"""A book in words, the same in the app, the commands and the report."""

import math

from volcp_tui.arrays import Ints
from volcp_tui.display.wording import chance, money, vol_change, vol_percent, vol_text, weight_text
from volcp_tui.model.outlook import MONTH
from volcp_tui.replay.book.portfolio import GapKind, Portfolio
from volcp_tui.replay.book.tables import holding_columns, weight_with
from volcp_tui.support.days import iso
from volcp_tui.support.text import listed

ASSUMPTIONS = "Today's weights are applied to every date, and each series is taken in its own currency."
BRIEF_ASSUMPTIONS = "Today's weights on every date; each series in its own currency"
HOLDING_HEADINGS = ("Ticker", "Weight", "Next month", "Share of risk", "Episode", "Note")
FIGURE_HEADINGS = HOLDING_HEADINGS[1:4]


def book_line(portfolio: Portfolio) -> str:
    """What opens the morning's changes and the report."""
    clauses = [f"next month {outlook_text(portfolio)}", _prefixed("99% daily loss ", loss_text(portfolio, "var_99"))]
    rises = [exposure for exposure in portfolio.young_episodes if exposure.episode.is_rise]
    clauses += [f"{weight_text(each.weight)} is in {each.episode.in_words}" for each in rises[:1]]
    clauses += gap_clauses(portfolio)
    return " ".join([f"Book: {'; '.join(filter(None, clauses))}.", *all_assumptions(portfolio)])


def figure_lines(portfolio: Portfolio) -> dict[str, str]:
    """Each figure of the whole book that is known, under its heading."""
    lines = {"Next month": outlook_text(portfolio, with_interval=True)}
    if var := loss_text(portfolio, "var_99"):
        lines["Next day"] = f"99% value at risk {var}; expected shortfall {loss_text(portfolio, 'es_99')}"
    if regime := portfolio.regime:
        since = "the start" if regime.from_start else iso(regime.since_day)
        odds = f"{chance(regime.p_recent)} chance of a recent change"
        vols = vol_change(regime.vol_before, regime.vol, is_level=False, age=regime.age)
        lines["Regime"] = f"{vols} since {since}; {odds}"
    if exposures := portfolio.young_episodes:
        lines["Episodes"] = ", ".join(f"{weight_text(each.weight)} in {each.episode.name}" for each in exposures)
    return lines | {"Gaps": f"{'; '.join(gap_clauses(portfolio)) or 'Every holding has fresh prices'}."}


def holding_table(portfolio: Portfolio, holdings: Ints) -> tuple[tuple[str, ...], list[list[str]]]:
    """The headings and rows. There is a column of notes only if one of these holdings has a gap."""
    columns = holding_columns(portfolio, holdings)
    headings = HOLDING_HEADINGS if any(columns["gap"]) else HOLDING_HEADINGS[:-1]
    names = ("ticker", "weight", "outlook", "risk_share", "episode", "gap")
    rows = [
        [ticker, weight_text(weight), vol_text(outlook, is_level=False), weight_text(share), episode or "-", gap or ""]
        for ticker, weight, outlook, share, episode, gap in zip(*(columns[name] for name in names), strict=True)
    ]
    return headings, [row[: len(headings)] for row in rows]


def size_text(portfolio: Portfolio) -> str:
    """Such as "worth 100,000, 5% cash"."""
    valuation = portfolio.valuation
    sizes = []
    if not math.isnan(valuation.value):
        sizes.append(f"{'gross' if valuation.is_hedged else 'worth'} {money(valuation.value)}")
    if portfolio.book.cash:
        sizes.append(f"{weight_text(valuation.cash_weight)} cash")
    return ", ".join(sizes)


def outlook_text(portfolio: Portfolio, with_interval: bool = False) -> str:
    figures = portfolio.risk.figures
    if math.isnan(figures["outlook"]):
        return f"not known before {MONTH} returns"
    outlook, low, high = (vol_percent(figures[name]) for name in ("outlook", "outlook_low", "outlook_high"))
    interval = f" (likely {low.removesuffix('%')} to {high})" if with_interval else ""
    before = portfolio.risk.outlook_month_ago
    return f"{outlook} volatility a year{interval}" + (
        "" if math.isnan(before) else f", {vol_percent(before)} a month ago"
    )


def loss_text(portfolio: Portfolio, name: str) -> str:
    """Such as "2.4% (2,400)"."""
    loss = portfolio.risk.figures[name]
    if math.isnan(loss):
        return ""
    amount = loss * portfolio.valuation.value
    return vol_percent(loss) if math.isnan(amount) else f"{vol_percent(loss)} ({money(amount, is_estimate=True)})"


def _prefixed(prefix: str, text: str) -> str:
    return text and prefix + text


def gap_clauses(portfolio: Portfolio) -> list[str]:
    """Such as "12% of the book has no prices (ABC, DEF)"."""
    clauses = []
    for kind in GapKind:
        if gaps := [gap for gap in portfolio.gaps if gap.kind is kind]:
            weight = weight_with(portfolio, kind)
            share = "an unknown share" if math.isnan(weight) else weight_text(weight)
            names = [gap.name if gap.last_day is None else f"{gap.name} since {iso(gap.last_day)}" for gap in gaps]
            if weight == 0:  # such as a future, whose exposure is no part of the book's value
                clauses.append(f"not counted, with no value and {kind}: {listed(names)}")
            else:
                clauses.append(f"{share} of the book has {kind} ({listed(names)})")
    return clauses


def all_assumptions(portfolio: Portfolio) -> list[str]:
    return [*remarks(portfolio), ASSUMPTIONS]


def remarks(portfolio: Portfolio) -> list[str]:
    """What was assumed of this book in particular, as sentences."""
    found = list(portfolio.book.remarks)
    if portfolio.valuation.is_hedged:
        found.append("Shorts leave little net value, so weights and percentages are of the gross value")
    if portfolio.is_counted.any() and (abs(portfolio.weights[~portfolio.is_counted]) > 0).any():
        found.append("Holdings without prices are taken to move like the rest")
    if len(portfolio.risk.days) and (last_day := int(portfolio.risk.days[-1])) != portfolio.today:
        found.append(f"The book's figures are those of {iso(last_day)}, its latest trading day")
    if newcomers := portfolio.newcomers:
        found.append(f"The others stand in for the short history of {listed(newcomers)}")
    return [f"{remark}." for remark in found]

"""A book in words, the same in the app, the commands and the report."""

import math

import numpy as np

from volcp_tui.arrays import Ints
from volcp_tui.display.wording import (
    chance,
    exposure_text,
    money,
    vol_change,
    vol_percent,
    vol_text,
    weight_text,
    with_money,
)
from volcp_tui.model.outlook import MONTH
from volcp_tui.replay.book.backtest import run_backtest
from volcp_tui.replay.book.portfolio import Portfolio
from volcp_tui.replay.book.review_wording import zone_warning
from volcp_tui.replay.book.stress import Stress
from volcp_tui.replay.book.tables import holding_columns, weight_with
from volcp_tui.replay.book.weighting import Gap, GapKind
from volcp_tui.support.days import iso
from volcp_tui.support.text import listed

HOLDING_HEADINGS = ("Ticker", "Weight", "Next month", "Share of risk", "Episode", "Note")
FIGURE_HEADINGS = HOLDING_HEADINGS[1:4]

_MUCH_OF_THE_GROSS = 0.25


def book_line(portfolio: Portfolio, is_daily: bool = False) -> str:
    """What opens the morning's changes and the report. A daily reader is spared what is assumed of every book."""
    loss = [_prefixed("99% daily loss ", loss_text(portfolio, "var_99")), zone_warning(run_backtest(portfolio))]
    clauses = [f"next month {outlook_text(portfolio)}", ", in the ".join(filter(None, loss))]
    rises = [exposure for exposure in portfolio.young_episodes if exposure.episode.is_rise]
    clauses += [f"{exposure_text(each.weights)} is in {each.episode.in_words}" for each in rises[:1]]
    gaps = gap_clauses(portfolio)
    clauses = [*gaps, *clauses] if warning_text(portfolio) else [*clauses, *gaps]
    assumptions = remarks(portfolio) if is_daily else all_assumptions(portfolio)
    return " ".join([f"Book: {'; '.join(filter(None, clauses))}.", basis_text(portfolio), *assumptions])


def warning_text(portfolio: Portfolio) -> str:
    """What must be read before any figure, if anything."""
    lacks = [gap for gap in portfolio.gaps if gap.kind is not GapKind.SUSPECT_PRICES]
    suspects = list(dict.fromkeys(gap.rate or gap.name for gap in portfolio.gaps if gap.kind is GapKind.SUSPECT_PRICES))
    clauses = []
    if portfolio.lacking_rates:
        clauses.append(f"there is no exchange rate yet for {listed(portfolio.lacking_rates)}")
    elif portfolio.share_of_gross(lacks) >= _MUCH_OF_THE_GROSS:
        kinds = [kind for kind in GapKind if any(gap.kind is kind for gap in lacks)]
        weight = math.fsum(abs(gap.weight) for gap in lacks)
        clauses.append(f"{'much' if math.isnan(weight) else weight_text(weight)} of the book has {' or '.join(kinds)}")
    if suspects and not math.isnan(portfolio.var_without_suspects):
        clauses.append(f"suspect prices of {listed(suspects, limit=2)} raise the risk")
    if portfolio.book.may_be_in_pence:
        clauses.append(f"{listed(portfolio.book.may_be_in_pence, limit=2)} may be in pence, and worth far less")
    return _prefixed("Beware: ", ", and ".join(clauses))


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
        lines["Episodes"] = ", ".join(f"{exposure_text(each.weights)} in {each.episode.name}" for each in exposures)
    return lines | {"Gaps": f"{'; '.join(gap_clauses(portfolio)) or 'Every holding has fresh prices'}."}


def holding_table(portfolio: Portfolio, holdings: Ints) -> tuple[tuple[str, ...], list[list[str]]]:
    """The headings and rows. There is a column of notes only if one of these holdings has a gap.

    An old episode is left out, since it would pass for news.
    """
    columns = holding_columns(portfolio, holdings)
    headings = HOLDING_HEADINGS if any(columns["gap"]) else HOLDING_HEADINGS[:-1]
    young = {each.episode.name for each in portfolio.young_episodes}
    columns["episode"] = np.array([name if name in young else None for name in columns["episode"]], object)
    names = ("ticker", "weight", "outlook", "risk_share", "episode", "gap")
    rows = [
        [ticker, weight_text(weight), vol_text(outlook, is_level=False), weight_text(share), episode or "-", gap or ""]
        for ticker, weight, outlook, share, episode, gap in zip(*(columns[name] for name in names), strict=True)
    ]
    return headings, [row[: len(headings)] for row in rows]


def size_text(portfolio: Portfolio) -> str:
    """Such as "worth 100,000, 5% cash"."""
    valuation = portfolio.valuation
    size = f"{'gross' if valuation.is_hedged else 'worth'} {_amount(portfolio, 1)}"
    sizes = [] if math.isnan(valuation.value) else [size]
    if abs(cash := valuation.cash_weight) > 0:
        sizes.append(f"{weight_text(abs(cash))} {'cash' if cash > 0 else 'borrowed'}")
    return ", ".join(sizes)


def basis_text(portfolio: Portfolio, is_brief: bool = False) -> str:
    """The net and the gross value, and which the percentages are of. The brief form follows `size_text`."""
    valuation = portfolio.valuation
    if math.isnan(valuation.net_weight):
        return "" if is_brief else "The book has no known value."
    net, gross = (_amount(portfolio, weight) for weight in (valuation.net_weight, valuation.gross_weight))
    basis = "gross" if valuation.is_hedged else "net"
    if is_brief:
        return f"{f'net {net}' if valuation.is_hedged else f'gross {gross}'} · % of {basis}"
    return f"The net value is {net} and the gross value is {gross}; percentages are of the {basis}."


def _amount(portfolio: Portfolio, weight: float) -> str:
    """In money, if the file gives that."""
    amount = weight * portfolio.valuation.value
    return weight_text(weight) if math.isnan(amount) else f"{money(amount)} {portfolio.book.currency or ''}".rstrip()


def outlook_text(portfolio: Portfolio, with_interval: bool = False) -> str:
    figures = portfolio.risk.figures
    if math.isnan(figures["outlook"]):
        return _why_unknown(portfolio)
    outlook, low, high = (vol_percent(figures[name]) for name in ("outlook", "outlook_low", "outlook_high"))
    interval = f" (likely {low.removesuffix('%')} to {high})" if with_interval else ""
    before = portfolio.risk.outlook_month_ago
    return f"{outlook} volatility a year{interval}" + (
        "" if math.isnan(before) else f", {vol_percent(before)} a month ago"
    )


def _why_unknown(portfolio: Portfolio) -> str:
    if portfolio.lacking_rates:
        return f"not known without an exchange rate for {listed(portfolio.lacking_rates)}"
    if portfolio.is_mostly_stale:
        return "not known, since most of the book's prices are stale"
    if portfolio.risk_weights.any():
        return f"not known before {MONTH} returns"
    if portfolio.is_stood_in_for.any():
        return "not known, since holdings without prices offset all the others"
    if portfolio.is_counted.any() or not np.nan_to_num(portfolio.weights, nan=1).any():
        return "none, since the positions cancel out or are closed"
    return "not known, since no holding has enough usable prices so far"


def loss_text(portfolio: Portfolio, name: str) -> str:
    """Such as "2.4% (2,400)"."""
    loss = portfolio.risk.figures[name]
    return "" if math.isnan(loss) else with_money(loss, portfolio.valuation.value)


def _prefixed(prefix: str, text: str) -> str:
    return text and prefix + text


def _gap_text(gap: Gap) -> str:
    name = f"the rate {gap.rate}" if gap.rate else gap.name
    word = "on" if gap.kind is GapKind.SUSPECT_PRICES else "since"
    return name if gap.last_day is None else f"{name} {word} {iso(gap.last_day)}"


def gap_clauses(portfolio: Portfolio) -> list[str]:
    """Such as "12% of the book has no prices (ABC, DEF)"."""
    clauses = []
    for kind in GapKind:
        if gaps := [gap for gap in portfolio.gaps if gap.kind is kind]:
            weight = weight_with(portfolio, kind)
            share = "an unknown share" if math.isnan(weight) else weight_text(weight)
            names = list(dict.fromkeys(map(_gap_text, gaps)))
            if weight == 0:  # such as a future, whose exposure is no part of the book's value
                clauses.append(f"not counted, with no value and {kind}: {listed(names)}")
            else:
                clauses.append(f"{share} of the book has {kind} ({listed(names)})")
    return clauses


def written_remarks(portfolio: Portfolio) -> list[str]:
    """For the formats that have no other place for words."""
    is_unknown = math.isnan(portfolio.risk.figures["outlook"])
    opening = [warning_text(portfolio), f"The risk is {_why_unknown(portfolio)}" if is_unknown else ""]
    return [*(f"{text}." for text in opening if text), *all_assumptions(portfolio)]


def stress_remarks(portfolio: Portfolio, results: list[Stress]) -> list[str]:
    found = [f"{clause}." for clause in gap_clauses(portfolio)]
    if any(each.priced_share < 1 and each.start for each in results):
        found.append("Holdings that had no prices then are taken to have moved like the rest.")
    return [*found, *written_remarks(portfolio)]


def all_assumptions(portfolio: Portfolio) -> list[str]:
    return [*remarks(portfolio), standing_assumptions(portfolio)]


def standing_assumptions(portfolio: Portfolio, is_brief: bool = False) -> str:
    currency = portfolio.book.currency
    if is_brief:
        return f"Today's weights on every date; each series in {currency or 'its own currency'}"
    series = f"converted to {currency}" if currency else "taken in its own currency"
    return f"Today's weights are applied to every date, and each series is {series}."


def remarks(portfolio: Portfolio) -> list[str]:
    """What was assumed of this book in particular, as sentences."""
    book = portfolio.book
    found = []
    if not math.isnan(var := portfolio.var_without_suspects):
        found.append(f"Without the suspect prices, the value at risk is {vol_percent(var)}; see volcp check")
    found += book.remarks
    if base := book.unused_base:
        found.append(f"The amounts are in {base}, but exchange rates add no risk without --currency {base}")
    if far := book.far_priced(portfolio.row):
        found.append(f"The file's values are used, though its prices are far from this date's: {listed(far)}")
    if portfolio.valuation.is_hedged:
        found.append("Shorts or loans leave little net value, so weights and percentages are of the gross value")
    if portfolio.is_stood_in_for.any() and portfolio.risk_weights.any():
        found.append("Holdings without prices are taken to move like the rest")
    if left_out := [book.names[holding] for holding in np.flatnonzero(~book.is_security & ~book.is_cash).tolist()]:
        found.append(f"The risk of bonds and derivatives without prices is left out: {listed(left_out)}")
    if len(portfolio.risk.days) and (last_day := int(portfolio.risk.days[-1])) != portfolio.today:
        found.append(f"The book's figures are those of {iso(last_day)}, its latest trading day")
    if newcomers := portfolio.newcomers:
        found.append(f"The others stand in for the short history of {listed(newcomers)}")
    return [f"{remark}." for remark in found]

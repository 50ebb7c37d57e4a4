"""A book's figures under their public names, for Python and the exports alike."""

import math
from collections.abc import Mapping

import numpy as np

from volcp_tui.arrays import Columns, Ints, as_dates
from volcp_tui.replay.book.portfolio import Portfolio
from volcp_tui.replay.book.weighting import GapKind
from volcp_tui.replay.clusters.tables import lists_as_column

_REGIME_COLUMNS = ("last_date", "age", "since", "from_start", "p_recent", "p_rise", "vol", "vol_before")


def book_columns(portfolio: Portfolio) -> Columns:
    """One row. A figure is missing until the book has enough returns for it."""
    risk, valuation = portfolio.risk, portfolio.valuation
    figures = {
        **_regime_figures(portfolio),
        **risk.figures,
        "outlook_month_ago": risk.outlook_month_ago,
        "value": valuation.value,
        "var_99_value": risk.figures["var_99"] * valuation.value,
        "es_99_value": risk.figures["es_99"] * valuation.value,
        "cash_weight": valuation.cash_weight,
        "unpriced_weight": weight_with(portfolio, GapKind.NO_PRICES),
        "stale_weight": weight_with(portfolio, GapKind.STALE_PRICES),
    }
    return as_row(figures) | later_book_columns(portfolio)


def later_book_columns(portfolio: Portfolio) -> Columns:
    """In CSV these follow the remarks, so that every released column keeps its place."""
    valuation = portfolio.valuation
    figures = {
        "net_value": valuation.net_weight * valuation.value,
        "gross_value": valuation.gross_weight * valuation.value,
        "net_weight": valuation.net_weight,
        "gross_weight": valuation.gross_weight,
        "percent_of": "gross" if valuation.is_hedged else "net",
        "currency": portfolio.book.currency,
    }
    return as_row(figures)


def as_row(figures: Mapping[str, object]) -> Columns:
    return {name: np.array([value], object if isinstance(value, str) else None) for name, value in figures.items()}


def _regime_figures(portfolio: Portfolio) -> dict[str, object]:
    regime = portfolio.regime
    if regime is None:
        return dict.fromkeys(_REGIME_COLUMNS)
    last_date, since = as_dates(np.array([portfolio.risk.days[-1], regime.since_day]))
    figures = regime._asdict() | {"last_date": last_date, "since": since}
    return {name: figures[name] for name in _REGIME_COLUMNS}


def weight_with(portfolio: Portfolio, kind: GapKind) -> float:
    """Shorts count by their size. It is NaN if any of those holdings has no known weight."""
    return math.fsum(abs(gap.weight) for gap in portfolio.gaps if gap.kind is kind)


def holding_columns(portfolio: Portfolio, holdings: Ints) -> Columns:
    names = [portfolio.book.names[holding] for holding in holdings.tolist()]
    episodes = [portfolio.episode_of(holding) for holding in holdings.tolist()]
    kinds = {gap.name: str(gap.kind) for gap in portfolio.gaps}
    return {
        "ticker": np.array(names, object),
        "weight": portfolio.weights[holdings],
        "outlook": np.array([portfolio.outlook_of(holding) for holding in holdings.tolist()]),
        "risk_share": portfolio.risk_shares[holdings],
        "episode": np.array([episode and episode.name for episode in episodes], object),
        "value": portfolio.weights[holdings] * portfolio.valuation.value,
        "gap": np.array([kinds.get(name) for name in names], object),
    }


def listed_holdings(portfolio: Portfolio) -> Ints:
    """Those that have had a price by the date, in order. The others are only among the gaps."""
    book = portfolio.book
    indices = np.array([source.all_series[0] for source in book.sources], np.int64)
    has_begun = np.zeros(len(book.names), np.bool_)
    has_begun[: len(indices)] = book.market.calendar.latest_price_indices(indices, portfolio.section.row)[0] >= 0
    return portfolio.order[has_begun[portfolio.order]]


def gap_columns(portfolio: Portfolio) -> Columns:
    return {
        "ticker": np.array([gap.name for gap in portfolio.gaps], object),
        "weight": np.array([gap.weight for gap in portfolio.gaps]),
        "gap": np.array([str(gap.kind) for gap in portfolio.gaps], object),
        "last_date": np.array([gap.last_day for gap in portfolio.gaps], "M8[D]"),
    }


def exposure_columns(portfolio: Portfolio) -> Columns:
    exposures = portfolio.young_episodes
    return {
        "episode": np.array([each.episode.name for each in exposures], object),
        "direction": np.array([each.episode.direction for each in exposures], object),
        "weight": np.array([each.weight for each in exposures]),
        "tickers": lists_as_column([each.tickers for each in exposures]),
        "long_weight": np.array([math.fsum(max(weight, 0) for weight in each.weights) for each in exposures]),
        "short_weight": np.array([math.fsum(min(weight, 0) for weight in each.weights) for each in exposures]),
    }

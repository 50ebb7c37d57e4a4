"""A book's figures under their public names, for Python and the exports alike."""

import math

import numpy as np

from volcp_tui.arrays import Columns, Ints, as_dates
from volcp_tui.replay.book.risk import BookRisk, Lack
from volcp_tui.replay.clusters.tables import lists_as_column
from volcp_tui.replay.tickers.figures import OUTLOOK_COLUMNS

_REGIME_COLUMNS = ("last_date", "age", "since", "from_start", "p_recent", "p_rise", "vol", "vol_before")


def book_columns(risk: BookRisk) -> Columns:
    """One row. A figure is missing until the book has enough returns for it."""
    own = risk.own
    figures: Columns = {name: np.array([None]) for name in _REGIME_COLUMNS}
    figures |= {name: np.array([np.nan]) for name in OUTLOOK_COLUMNS}
    if own is not None:
        dates = as_dates(own.last_days), own.ages, as_dates(own.since_days), own.from_start
        regime = *dates, own.p_recent, own.p_rise, own.vols, own.vols_before
        figures = dict(zip(_REGIME_COLUMNS, regime, strict=True)) | own.outlook_figures
    return figures | {
        "outlook_month_ago": np.array([risk.outlook_a_month_ago]),
        "value": np.array([risk.value]),
        "var_99_value": figures["var_99"] * risk.value,
        "es_99_value": figures["es_99"] * risk.value,
        "cash_weight": np.array([risk.cash_weight]),
        "unpriced_weight": np.array([weight_with(risk, Lack.PRICES)]),
        "stale_weight": np.array([weight_with(risk, Lack.FRESH_PRICES)]),
    }


def weight_with(risk: BookRisk, lack: Lack) -> float:
    """Shorts count by their size. It is NaN if any of those holdings has no known weight."""
    return math.fsum(abs(gap.weight) for gap in risk.gaps if gap.lack is lack)


def holding_columns(risk: BookRisk, holdings: Ints) -> Columns:
    names = [risk.book.names[holding] for holding in holdings.tolist()]
    episodes = [risk.episode_of(holding) for holding in holdings.tolist()]
    lacks = {gap.name: str(gap.lack) for gap in risk.gaps}
    return {
        "ticker": np.array(names, object),
        "weight": risk.weights[holdings],
        "outlook": np.array([risk.outlook_of(holding) for holding in holdings.tolist()]),
        "risk_share": risk.risk_shares[holdings],
        "episode": np.array([episode and episode.name for episode in episodes], object),
        "value": risk.weights[holdings] * risk.value,
        "gap": np.array([lacks.get(name) for name in names], object),
    }


def listed_holdings(risk: BookRisk) -> Ints:
    """Those that have had a price by the date, in order. The others are only among the gaps."""
    book = risk.book
    has_begun = np.zeros(len(book.names), np.bool_)
    has_begun[: len(book.indices)] = book.market.calendar.latest_price_indices(book.indices, risk.section.row)[0] >= 0
    return risk.order[has_begun[risk.order]]


def gap_columns(risk: BookRisk) -> Columns:
    return {
        "ticker": np.array([gap.name for gap in risk.gaps], object),
        "weight": np.array([gap.weight for gap in risk.gaps]),
        "gap": np.array([str(gap.lack) for gap in risk.gaps], object),
        "last_date": np.array([gap.last_day for gap in risk.gaps], "M8[D]"),
    }


def exposure_columns(risk: BookRisk) -> Columns:
    exposures = risk.young_episodes
    return {
        "episode": np.array([each.episode.name for each in exposures], object),
        "direction": np.array([each.episode.direction for each in exposures], object),
        "weight": np.array([each.weight for each in exposures]),
        "tickers": lists_as_column([each.tickers for each in exposures]),
    }

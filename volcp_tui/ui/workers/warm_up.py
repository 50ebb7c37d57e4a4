"""Loads or compiles every kernel on a tiny market, so that no keystroke waits for one."""

from dataclasses import replace

import numpy as np

from volcp_tui.prices.series import Dataset, PriceSeries
from volcp_tui.replay.market.market import Market, build_market
from volcp_tui.replay.tickers.market_history import MarketHistory
from volcp_tui.replay.tickers.point_in_time import CrossSection, jumps_at
from volcp_tui.settings.values import ClusterSettings, ModelSettings

_DAYS = np.arange(4, dtype=np.int32)


def warm_up_filter(model: ModelSettings) -> Market:
    """Filter two short series, and give their market."""
    prices = np.exp(_DAYS / 100)
    series = tuple(PriceSeries(ticker, _DAYS, prices, files=("",), column="") for ticker in "AB")
    return build_market(Dataset(series, (), {}), replace(model, relative=False))


def warm_up_clustering(tiny_market: Market) -> None:
    # Imported here, so that SciPy's clustering loads while the real market is being filtered.
    from volcp_tui.replay.clusters.clustering import Clustering

    section = CrossSection(tiny_market, len(tiny_market.calendar) - 1)
    Clustering(section, ClusterSettings()).nearest(0, 1)
    section.posteriors.cdfs(section.indices, _DAYS)
    tiny_market.breadth.events(0)
    section.surprises.any()
    jumps_at(tiny_market, section.indices, section.steps, section.log_returns)
    MarketHistory(tiny_market).log_ratios(section.indices, _DAYS)

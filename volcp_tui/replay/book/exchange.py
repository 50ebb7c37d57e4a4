"""Exchange rates, from those series of the folder that are named as currency pairs."""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Floats
from volcp_tui.errors import InputError
from volcp_tui.prices.lists.holdings import Holdings
from volcp_tui.prices.series import Dataset
from volcp_tui.replay.market.market import Market
from volcp_tui.support.currencies import pair_of, rate_symbol
from volcp_tui.support.shell import command_line
from volcp_tui.support.text import listed

_MOST_TRADED = ("USD", "EUR")


class Leg(NamedTuple):
    series: int
    power: int
    """It is -1 if the series is the other way up."""


Route = tuple[Leg, ...]
"""The legs whose product is one currency's price in another."""


def find_routes(dataset: Dataset, holdings: Holdings, currency: str | None) -> dict[str, Route]:
    """For each other currency of the holdings, the rates that lead from it to `currency`."""
    if currency is None:
        return {}
    legs = _legs_in(dataset)
    needed = {each for position in holdings.positions for each in (position.currency, position.exposed_to)}
    routes = {own: _route(dataset, legs, own, currency) for own in sorted(filter(None, needed - {currency}))}
    if missing := [own for own, route in routes.items() if not route]:
        symbols = [rate_symbol(own, currency) for own in missing]
        command = command_line(["volcp", "fetch", *symbols, "--into", str(dataset.folder or "FOLDER")])
        raise InputError(f"the prices have no exchange rate from {listed(missing)} to {currency}; run: {command}")
    return routes


def _legs_in(dataset: Dataset) -> dict[str, dict[str, Leg]]:
    """From each currency to each other. Of two series for one pair, the one that begins first wins."""
    legs: dict[str, dict[str, Leg]] = defaultdict(dict)
    for index, series in sorted(enumerate(dataset.series), key=lambda each: each[1].days[0]):
        if (pair := pair_of(series.ticker)) and not math.isnan(series.traded_price(0)):
            first, second = pair
            legs[first].setdefault(second, Leg(index, 1))
            legs[second].setdefault(first, Leg(index, -1))
    return legs


def _route(dataset: Dataset, legs: dict[str, dict[str, Leg]], own: str, into: str) -> Route:
    """The one that begins first, so that no later rate changes a past figure. Of equals, a direct one wins."""
    direct: list[Route] = [(legs[own][into],)] if into in legs[own] else []
    thirds = (via for via in (*_MOST_TRADED, *sorted(legs[own])) if via in legs[own] and into in legs[via])
    crossed: list[Route] = [(legs[own][via], legs[via][into]) for via in thirds]
    return min(direct + crossed, key=lambda route: max(dataset.series[leg.series].days[0] for leg in route), default=())


def rate_on(market: Market, route: Route, row: int) -> float:
    """By the latest prices up to the row. It is NaN before the first."""
    places, _ = market.calendar.latest_price_indices(np.array([leg.series for leg in route], np.int64), row)
    if (places < 0).any():
        return math.nan
    pairs = zip(route, places.tolist(), strict=True)
    return math.prod(market.series[leg.series].traded_price(place) ** leg.power for leg, place in pairs)


def log_rates(market: Market, route: Route) -> Floats:
    """For each calendar row, up to a constant. They come from the returns, so that repairs count."""
    total = np.zeros(len(market.calendar))
    for leg in route:
        moves = np.bincount(market.step_rows(leg.series), market.series[leg.series].log_returns(), len(total))
        total += leg.power * np.cumsum(moves)
        total[: market.calendar.schedule(leg.series).rows[0]] = np.nan
    return total

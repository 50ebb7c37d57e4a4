"""The settings as keyword arguments, so that editors complete them. A test holds these to the table of options."""

import datetime as dt
import os
from collections.abc import Iterable, Mapping
from typing import Literal, TypedDict

import pandas as pd

HoldingsLike = str | os.PathLike[str] | Mapping[str, float] | pd.Series | pd.DataFrame
TradesLike = str | Iterable[str] | Mapping[str, float | str]


class ClusterKeywords(TypedDict, total=False):
    metric: Literal["w1", "w2", "tv"]
    method: Literal["average", "complete", "single", "barycentre", "episodes"]
    cut: float | None
    clusters: int | None


class AnalysisKeywords(ClusterKeywords, total=False):
    preset: Literal["paper", "analyst"]
    model: Literal["paper", "robust"]
    relative: bool
    a: float
    b: float
    delta0: float
    delta1: float
    change_size: float
    change_bias: float
    hazard: float
    duration_shape: float
    leverage: float
    feedback: float
    ranges: bool
    peers: bool
    support: int | Literal["all"] | None
    date: str | dt.date | None
    watch: str | os.PathLike[str] | Iterable[str] | None
    holdings: HoldingsLike | None
    currency: str | None
    fitted_until: str | dt.date | None


class SettingKeywords(AnalysisKeywords, total=False):
    tickers: str | Iterable[str] | None
    labels: str | os.PathLike[str] | None
    values: Literal["prices", "returns", "percent-returns", "log-returns", "gross-returns", "levels"]
    levels: str | Iterable[str] | None
    layout: Literal["wide", "long", "single"] | None
    ticker_column: str | int | None
    price_column: str | int | None
    date_column: str | int | None
    date_format: str | None
    timezone: str | None
    session: str | None
    decimal: Literal["point", "comma", ".", ","] | None
    encoding: str | None
    repair: bool
    corrections: str | os.PathLike[str] | None

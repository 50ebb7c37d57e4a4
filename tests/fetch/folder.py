"""Fetching into the folder `prices`, and reading what is there."""

from pathlib import Path

import pandas as pd

from tests.support.cli import volcp
from volcp_tui.prices.loader import Loader
from volcp_tui.settings.files import resolve

PRICES = Path("prices")
LABELS = PRICES / "volcp-labels.csv"


def fetch(*words):
    return volcp("fetch", *words, "--into", PRICES)


def fetched():
    return {file.stem for file in PRICES.glob("*.csv")} - {LABELS.stem}


def stored(symbol):
    return pd.read_csv(PRICES / f"{symbol}.csv", index_col="Date")


def dataset():
    return Loader([PRICES], resolve([PRICES], None, {})).load()


def write_as_release_1_2(labels, **listings):
    PRICES.mkdir()
    (PRICES / "volcp.toml").write_text('preset = "analyst"\nlabels = "volcp-labels.csv"\n')
    LABELS.write_text(f"Fetched Ticker,Name,Sector,ISIN\n{labels}")
    for symbol, bars in listings.items():
        rows = (f"{day:%Y-%m-%d},{symbol}" + "".join(f",{x:.9g}" for x in row) for day, row in bars.iterrows())
        lines = ["Date,Fetched Ticker,Open,High,Low,Close,Adj Close,Volume", *rows, ""]
        (PRICES / f"{symbol}.csv").write_text("\n".join(lines))

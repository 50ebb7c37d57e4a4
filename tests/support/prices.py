"""Seeded prices with known breaks, and ways to put them on disk and read them back."""

import io
import zipfile

import numpy as np
import pandas as pd

from volcp_tui.prices.loader import Loader
from volcp_tui.settings.options import override
from volcp_tui.settings.values import Settings
from volcp_tui.support.days import iso

SHOCK = 380
GOOD = "Date,Adj Close\n2024-01-02,10\n2024-01-03,10.1\n2024-01-04,10.2\n"


def planted_prices(groups, size, days, factors=(2.0, 0.5), seed=0):
    """Group g's volatility is multiplied on the day 60 + 90 g before the end. Its tickers start with one letter."""
    rng, columns = np.random.default_rng(seed), {}
    for group in range(groups):
        sigmas = np.where(np.arange(days) >= days - 60 - 90 * group, 0.02 * factors[group % len(factors)], 0.02)
        for member in range(size):
            columns[f"{chr(ord('A') + group)}{member:02}"] = 100 * np.exp(np.cumsum(sigmas * rng.standard_normal(days)))
    return pd.DataFrame(columns, pd.bdate_range("2020-01-01", periods=days)).round(6)


def shocked_prices():
    """Three tickers that move by one percent a day, until A's moves become ten times as large on day SHOCK."""
    moves = np.tile(0.01 * (-1.0) ** np.arange(400)[:, None], 3)
    moves[SHOCK:, 0] *= 10
    return pd.DataFrame(100 * np.exp(moves.cumsum(axis=0)), pd.bdate_range("2020-01-01", periods=400), list("ABC"))


def steady_prices(days=120, tickers="AB", calendar=pd.bdate_range):
    """Prices that go up and down by one percent in turn, from Monday 2024-01-01."""
    prices = 100 * np.exp(0.01 * (np.arange(days) % 2))
    return pd.DataFrame(dict.fromkeys(tickers, prices), calendar("2024-01-01", periods=days))


def ragged_prices():
    """Late listing, delisting, missed days, a weekly and a seven-day series, a frozen price and a spike."""
    rng = np.random.default_rng(1)
    frame = planted_prices(groups=2, size=4, days=300).reindex(pd.date_range("2020-01-01", "2021-02-23"))
    frame.loc[:"2020-06-01", "A00"] = np.nan
    frame.loc["2020-09-01":, "A01"] = np.nan
    frame.loc[rng.random(len(frame)) < 0.2, "A02"] = np.nan
    frame.loc[frame.index.day_of_week != 4, "A03"] = np.nan
    frame.loc["2020-08-03":"2020-09-30", "B00"] *= 0
    frame["B00"] = frame["B00"].replace(0, frame.loc["2020-07-31", "B00"])
    frame.loc["2020-10-01", "B01"] *= 1.8
    frame["COIN"] = (50 * np.exp(np.cumsum(0.03 * rng.standard_normal(len(frame))))).round(6)
    return frame


def write_directory(folder, frame):
    folder.mkdir(exist_ok=True)
    for ticker, column in frame.items():
        column.dropna().rename("Adj Close").to_csv(folder / f"{ticker}.csv", index_label="Date")
    return folder


def write_files(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def load(*paths, **settings):
    return Loader(paths, override(Settings(), settings)).load()


def contents(dataset):
    """Ticker to date to price."""
    return {one.ticker: dict(zip(map(iso, one.days), one.prices.tolist(), strict=True)) for one in dataset.series}


def notes_of(dataset, kind):
    return [note for note in dataset.notes if note.kind == kind]


def table(dates=("2024-01-15", "2024-01-16", "2024-01-17"), prices=None, header="Date,Close", separator=","):
    """CSV text. Unless they are given, the prices are 10.5, 11.5 and so on."""
    prices = prices or [f"{10 + n}.5" for n in range(len(dates))]
    return header + "\n" + "".join(f"{date}{separator}{price}\n" for date, price in zip(dates, prices, strict=True))


def load_text(folder, text, **settings):
    """The ticker is X, unless the text names others."""
    return load(write_files(folder, {"x.csv": text}), **settings)


def zipped(content, name="x.csv"):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return buffer.getvalue()


RISE_DAY, FALL_DAY, OLD_RISE_DAY = "2021-06-14", "2021-02-08", "2020-06-15"


def episode_prices(end="2021-06-30"):
    """Six banks' volatility quadruples on RISE_DAY, and so does that of six oils on OLD_RISE_DAY, for 50 days.

    Three telecoms calm down on FALL_DAY, and QUIET never changes.
    """
    rng, dates = np.random.default_rng(5), pd.bdate_range("2020-01-01", "2021-06-30")
    is_oil_shock = (dates >= OLD_RISE_DAY) & (dates < dates[dates.get_loc(OLD_RISE_DAY) + 50])
    sigmas = {f"BANK{n}": np.where(dates >= RISE_DAY, 0.06, 0.015) for n in range(6)}
    sigmas |= {f"OIL{n}": np.where(is_oil_shock, 0.06, 0.015) for n in range(6)}
    sigmas |= {f"TEL{n}": np.where(dates >= FALL_DAY, 0.01, 0.04) for n in range(3)}
    sigmas["QUIET"] = np.full(len(dates), 0.015)
    # Moves of one size and a random sign date each change to the day.
    returns = {name: sigma * rng.choice([-1, 1], len(dates)) for name, sigma in sigmas.items()}
    return (100 * np.exp(pd.DataFrame(returns, dates).cumsum())).round(6)[:end]


RUN_DAY, EARNINGS_DAY = "2021-06-14", "2021-03-10"


def crisis_prices(seed=0, banks=4, end="2021-07-30"):
    """Banks that move together, and so do five oils. Three others move alone.

    The banks' volatility quadruples on RUN_DAY, with three bad days. OIL0 alone falls by a quarter on EARNINGS_DAY.
    """
    rng, dates = np.random.default_rng(seed), pd.bdate_range("2020-01-01", "2021-07-30")
    returns = {}
    for sector, count, share in (("BANK", banks, 0.7), ("OIL", 5, 0.6), ("LONE", 3, 0.0)):
        common = pd.Series(rng.standard_normal(len(dates)), dates)
        if sector == "BANK":
            common[dates[dates >= RUN_DAY][:3]] = -1.5, -2, 1.5
        for number in range(count):
            moves = share**0.5 * common + (1 - share) ** 0.5 * rng.standard_normal(len(dates))
            returns[f"{sector}{number}"] = moves * np.where((dates >= RUN_DAY) & (sector == "BANK"), 0.06, 0.015)
    returns["OIL0"][EARNINGS_DAY] = np.log(0.75)
    return (100 * np.exp(pd.DataFrame(returns).cumsum())).round(6)[:end]


def write_episode_folder(folder):
    """With labels and a volcp.toml that asks for the robust model's episodes."""
    prices = episode_prices()
    sectors = {"BAN": "Financials", "OIL": "Energy", "TEL": "Telecoms", "QUI": ""}
    labels = "ticker,name,sector\n" + "".join(f"{name},,{sectors[name[:3]]}\n" for name in prices)
    settings = 'model = "robust"\nmethod = "episodes"\nlabels = "labels.csv"\n'
    return write_files(write_directory(folder, prices), {"labels.csv": labels, "volcp.toml": settings})


def prices_ending_at(last_prices, days=300, seed=0):
    """Random walks on weekdays up to 2025-06-30. A name with a pair of currencies in it moves less."""
    rng = np.random.default_rng(seed)
    sizes = [0.005 if name.removesuffix("=X").isalpha() and len(name) >= 6 else 0.015 for name in last_prices]
    logs = (rng.normal(size=(days, len(sizes))) * sizes).cumsum(axis=0)
    walks = np.exp(logs - logs[-1]) * list(last_prices.values())
    return pd.DataFrame(walks, pd.bdate_range(end="2025-06-30", periods=days), list(last_prices))

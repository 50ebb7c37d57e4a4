"""A known table written in a random dialect, and random damage to it."""

import csv
import gzip
import io

import pandas as pd

_HEADINGS = [
    ("Date", "Open", "Close", "Ticker"),
    ("DATUM", "Eröffnung", "Schluss", "Symbol"),
    ("fecha", "apertura", "cierre", "código"),
]
_DATES = [
    "%Y-%m-%d",
    "%Y%m%d",
    "%d/%m/%Y",
    "%m/%d/%Y",
    "%d.%m.%y",
    "%d-%b-%Y",
    "%b %d, %Y",
    "%Y/%m/%d 16:00:00",
    "%Y-%m-%dT00:00:00+08:00",
]


def random_file(rng):
    """The bytes, and ticker to date to price."""
    dates = pd.bdate_range(f"{rng.randrange(1990, 2024)}-{rng.randrange(1, 13)}-01", periods=rng.randrange(20, 45))
    shape, scale = rng.choice(["single", "wide", "long"]), rng.choice([3, 80, 990, 25_000])
    tickers = ["DATA"] if shape == "single" else rng.sample(["NA", "TRUE", "000858", "BRK.B", "X"], 2)
    truth = {t: {str(d.date()): round(scale * rng.uniform(0.97, 1.03), 2) for d in dates} for t in tickers}
    (date, opening, close, symbol), pattern = rng.choice(_HEADINGS), rng.choice(_DATES)
    marks, grouping, sign = rng.choice([",.", ".,", " ,", "'."]), rng.choice([",", ""]), rng.choice(["", "", "$", "€ "])

    def number(value):
        return sign + f"{value:{grouping}.2f}".translate(str.maketrans(",.", marks))

    if shape == "wide":
        header = [date, *tickers]
        rows = [[d.strftime(pattern), *(number(truth[t][str(d.date())]) for t in tickers)] for d in dates]
    else:
        header = [date, opening, close, *[symbol] * (shape == "long")]
        rows = [
            [d.strftime(pattern), number(scale), number(truth[t][str(d.date())]), t][: len(header)]
            for t in tickers
            for d in dates
        ]
    rng.choice([list.reverse, rng.shuffle, len])(rows)
    rows.insert(rng.randrange(len(rows)), rng.choice([[], [""] * len(header)]))
    trailing = [""] * rng.randrange(2)
    table = [
        *rng.choice([[], [["Price report"], []]]),
        *(row + trailing for row in [header, *rows]),
        *rng.choice([[], [["End of report"]]]),
    ]

    text = io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(
        text, delimiter=rng.choice(",;\t|"), lineterminator=rng.choice(["\n", "\r\n", "\r"]), quoting=quoting
    ).writerows(table)
    data = text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    return gzip.compress(data, mtime=0) if rng.random() < 0.1 else data, truth


def damaged(rng, data):
    data = bytearray(data)
    for _ in range(rng.randrange(1, 6)):
        at = rng.randrange(min(len(data), rng.choice([60, 10**6])) + 1)
        junk = rng.choice(
            [b"", b'"', b",", b";", b"\n", b" ", b"-", b"e999", b"9" * 30, rng.randbytes(2), data[at // 2 : at]]
        )
        data[at : at + rng.choice([0, 1, 1, 8, 40, 10**6 * (rng.random() < 0.3)])] = junk
    return bytes(data)

"""Securities that have the same symbol in one table, such as a company's share and its bond."""

from collections import defaultdict

from volcp_tui.prices.cells.spelling import normalise
from volcp_tui.prices.cells.vocabulary import SHARE_WORDS
from volcp_tui.prices.extract.raw_series import RawSeries
from volcp_tui.prices.layout.ticker_names import clean_ticker

DaysByIdentity = dict[str, set[int]]


def names_apart(series: RawSeries, identities: list[str]) -> list[str] | None:
    """Name each row. The share keeps the symbol, and whatever trades beside it adds its identity, such as an ISIN."""
    tickers = [series.tickers[code] for code in series.ticker_codes_or_zeros().tolist()]
    days: defaultdict[str, DaysByIdentity] = defaultdict(dict)
    for ticker, identity, day in zip(tickers, identities, series.days.tolist(), strict=True):
        days[ticker].setdefault(identity, set()).add(day)
    renamed = {
        (ticker, identity): clean_ticker(f"{ticker} ({identity or 'other'})")
        for ticker, by_identity in days.items()
        for identity in _namesakes(by_identity)
        if ticker
    }
    return [renamed.get(row, row[0]) for row in zip(tickers, identities, strict=True)] if renamed else None


def _namesakes(days: DaysByIdentity) -> list[str]:
    """An identity that only follows another, as a new ISIN does after a split, is the same security."""

    def claim(identity: str) -> tuple[bool, int, int]:
        return normalise(identity) not in SHARE_WORDS, min(days[identity]), -len(days[identity])

    taken: set[int] = set()
    namesakes = []
    for identity in sorted(days, key=claim):
        if taken.isdisjoint(days[identity]):
            taken |= days[identity]
        else:
            namesakes.append(identity)
    return namesakes

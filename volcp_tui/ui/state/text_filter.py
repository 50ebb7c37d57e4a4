"""What the user has typed to narrow the lists."""

from collections.abc import Mapping

from volcp_tui.prices.series import Label


class TextFilter:
    """Commas and spaces separate terms, of which any may match. Without text it is false, and lets everything through.

    A term that is a ticker matches that ticker alone. Words that stand together in a name or a sector stay together.
    """

    def __init__(self, text: str = "", labels: Mapping[str, Label] | None = None) -> None:
        """`labels` has every ticker."""
        self.text = text.strip()
        labels = labels if labels and self.text else {}
        tickers = {ticker.casefold() for ticker in labels}
        searched = [_searched(ticker, label) for ticker, label in labels.items()]
        terms = [term for part in self.text.casefold().split(",") for term in _terms_of(part, tickers, searched)]
        self._tickers = {term for term in terms if term in tickers}
        self._fragments = [term for term in terms if term not in tickers]

    def __bool__(self) -> bool:
        return bool(self.text)

    def matches(self, ticker: str, label: Label, *other_texts: str) -> bool:
        if self.names_exactly(ticker) or not (self._tickers or self._fragments):
            return True
        searched = _searched(ticker, label, *other_texts)
        return any(fragment in searched for fragment in self._fragments)

    def names_exactly(self, ticker: str) -> bool:
        return ticker.casefold() in self._tickers


def _searched(ticker: str, label: Label, *other_texts: str) -> str:
    return "\n".join((ticker, label.name, label.sector, *other_texts)).casefold()


def _terms_of(part: str, tickers: set[str], searched: list[str]) -> list[str]:
    words = part.split()
    phrase = " ".join(words)
    if len(words) <= 1 or (phrase not in tickers and tickers.issuperset(words)):
        return words
    return [phrase] if any(phrase in text for text in searched) else words

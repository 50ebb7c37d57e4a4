"""What the user has typed to narrow the lists."""

from volcp_tui.prices.series import Label


class TextFilter:
    """Commas separate terms, of which any may match. A filter without text is false, and lets everything through."""

    def __init__(self, text: str = "") -> None:
        self.text = text.strip()
        terms = (term.strip() for term in self.text.casefold().split(","))
        self._terms = [term for term in terms if term]

    def __bool__(self) -> bool:
        return bool(self.text)

    def matches(self, ticker: str, label: Label, *other_texts: str) -> bool:
        if not self._terms:
            return True
        searched = " ".join((ticker, label.name, label.sector, *other_texts)).casefold()
        return any(term in searched for term in self._terms)

    def names_exactly(self, ticker: str) -> bool:
        return ticker.casefold() == self.text.casefold()

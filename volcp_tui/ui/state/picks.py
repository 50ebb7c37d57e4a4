"""The tickers that the user has picked out: those on the watchlist, and those marked for comparison."""

from collections.abc import Iterable, Mapping

MOST_MARKED = 4


class Picks:
    def __init__(self, from_settings: Iterable[str], stars: Mapping[str, bool], only_watched: bool | None) -> None:
        """`stars` are what the user has added to the settings' watchlist, or taken off it, in earlier visits."""
        self.from_settings = frozenset(from_settings)
        self.watched = {ticker for ticker in (*self.from_settings, *stars) if stars.get(ticker, True)}
        self.new_stars: dict[str, bool | None] = {}
        """The stars of this visit. None puts a ticker back to what the settings say."""
        self.chosen_only_watched = only_watched
        """It is None until the user has chosen."""
        self.marked: list[str] = []

    @property
    def only_watched(self) -> bool:
        is_wanted = bool(self.from_settings) if self.chosen_only_watched is None else self.chosen_only_watched
        return is_wanted and bool(self.watched)

    def follow(self, from_settings: frozenset[str]) -> None:
        """Take in what the watchlist's or the holdings' file has gained and lost."""
        self.watched = (self.watched - (self.from_settings - from_settings)) | (from_settings - self.from_settings)
        self.from_settings = from_settings

    def lets_through(self, ticker: str) -> bool:
        return ticker in self.watched or not self.only_watched

    def switch_star(self, ticker: str) -> None:
        self.watched ^= {ticker}
        if ticker in self.watched:
            self.new_stars[ticker] = True
        else:
            self.new_stars[ticker] = False if ticker in self.from_settings else None
        if not self.watched:  # or the next star would hide every other ticker
            self.chosen_only_watched = False

    def switch_mark(self, ticker: str) -> bool:
        """Say whether that could be done."""
        if ticker in self.marked:
            self.marked.remove(ticker)
        elif len(self.marked) < MOST_MARKED:
            self.marked.append(ticker)
        else:
            return False
        return True

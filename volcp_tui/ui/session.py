"""What the user is looking at: the frame, the selection, the order and the filter."""

from collections import Counter
from itertools import count

import numpy as np

from volcp_tui.arrays import Ints
from volcp_tui.prices.series import Label
from volcp_tui.replay.clustering import Cluster
from volcp_tui.replay.continuity import Membership, predecessors
from volcp_tui.replay.cross_section import CrossSection
from volcp_tui.replay.history import History
from volcp_tui.replay.market import Market
from volcp_tui.ui.drawing.palette import cluster_style
from volcp_tui.ui.workers.frames import Frame

SORTS = {
    "Age": ("youngest first", "oldest first"),
    "Since": ("latest change first", "earliest change first"),
    "Recent": ("likeliest recent change first", "least likely first"),
    "Vol": ("most volatile first", "calmest first"),
    "Ticker": ("by ticker", "by ticker, reversed"),
    "Name": ("by name", "by name, reversed"),
    "Group": ("by group", "by group, reversed"),
}


def letter(number: int) -> str:
    """A to Z, then AA."""
    return (letter(number // 26 - 1) if number >= 26 else "") + chr(ord("A") + number % 26)


class Session:
    def __init__(self, frame: Frame) -> None:
        self.selected: str | None = None
        self.has_chosen = False
        self.sort, self.is_reversed, self.filter = "Age", False, ""
        self._lettered: Membership = {}
        self._history: tuple[Market, History] | None = None
        self._is_settled = False
        self.show(frame)

    @property
    def section(self) -> CrossSection:
        return self.frame.section

    @property
    def market(self) -> Market:
        return self.frame.section.market

    @property
    def today(self) -> int:
        return int(self.market.calendar.days[self.section.row])

    def show(self, frame: Frame) -> None:
        self.frame = frame
        if frame.members is not None:
            if not self._is_settled:  # letters given while tickers were still loading mean nothing
                self._lettered = {}
            self._carry_letters(frame.members)
        self.arrange()
        is_lost = self.selected not in self.market.dataset.labels
        if len(self.order) and (is_lost or not (self._is_settled or self.has_chosen)):
            self.selected = self.section.names[self.order[0]]
        self._is_settled = self.market.is_complete

    def _carry_letters(self, members: Membership) -> None:
        """A group keeps its letter while most of its members stay. New ones take the first free letters."""
        numbers, sizes = predecessors(self._lettered, members), Counter(members.values())
        taken = set(numbers.values())
        free = (number for number in count() if number not in taken)
        for group in sorted(sizes.keys() - numbers.keys(), key=lambda group: (-sizes[group], group)):
            numbers[group] = next(free)
        self._lettered = {name: numbers[group] for name, group in members.items()}

    def badge(self, position: int) -> tuple[str, str]:
        """The letter and ink of a ticker's group. One that is alone, or not yet clustered, has no letter."""
        number = self._lettered.get(self.section.names[position]) if self.frame.clustering else None
        return ("", "dim") if number is None else (letter(number), cluster_style(number))

    def label(self, ticker: str) -> Label:
        return self.market.dataset.labels.get(ticker, Label())

    def matches(self, ticker: str, *more: str) -> bool:
        """Any of the filter's comma-separated terms may match."""
        label = self.label(ticker)
        text = " ".join((ticker, label.name, label.sector, *more)).casefold()
        terms = [term.strip() for term in self.filter.casefold().split(",") if term.strip()]
        return not terms or any(term in text for term in terms)

    def arrange(self) -> None:
        """Work out `order`: the positions of the listed tickers."""
        order = np.argsort(self._sort_keys(), kind="stable")[:: -1 if self.is_reversed else 1]
        if self.filter:
            order = order[np.array([self.matches(name) for name in self.section.names], np.bool_)[order]]
        self.order: Ints = order

    def _sort_keys(self) -> np.ndarray:
        section = self.section
        if self.sort == "Name":
            return np.array([self.label(name).name.casefold() or name for name in section.names], str)
        if self.sort == "Group":
            numbers = self._lettered if self.frame.clustering else {}
            return np.array([numbers.get(name, len(section)) for name in section.names], np.int64)
        if self.sort in ("Age", "Since"):  # the start of the data is no change, however recent
            return (section.ages if self.sort == "Age" else -section.since_rows) + section.from_start * 10**7
        return {"Recent": -section.p_recent, "Vol": -section.vols}.get(self.sort, np.arange(len(section)))

    @property
    def has_names(self) -> bool:
        return self.frame.settings.reading.labels is not None

    def next_sort(self) -> None:
        sorts = [sort for sort in SORTS if sort != "Name" or self.has_names]
        self.sort_by(sorts[(sorts.index(self.sort) + 1) % len(sorts)])

    def sort_by(self, column: str) -> None:
        self.sort, self.is_reversed = column, column == self.sort and not self.is_reversed
        self.arrange()

    def set_filter(self, text: str) -> None:
        self.filter = text.strip()
        self.arrange()
        if self.filter and len(self.order):
            names = [self.section.names[position] for position in self.order.tolist()]
            exact = next((name for name in names if name.casefold() == self.filter.casefold()), None)
            self.select(exact or (self.selected if self.selected in names else None) or names[0])

    def select(self, ticker: str) -> None:
        self.selected, self.has_chosen = ticker, True

    @property
    def position(self) -> int | None:
        """Of the selected ticker in the section, if it is active."""
        return self.section.positions.get(self.selected or "")

    @property
    def place(self) -> int | None:
        """Of the selected ticker in the list, if it is listed."""
        found = np.flatnonzero(self.order == self.position)
        return int(found[0]) if len(found) else None

    def select_next(self, steps: int) -> None:
        if len(self.order):
            place = 0 if self.place is None else min(max(self.place + steps, 0), len(self.order) - 1)
            self.select(self.section.names[self.order[place]])

    @property
    def group(self) -> Cluster | None:
        clustering, position = self.frame.clustering, self.position
        return None if clustering is None or position is None else clustering.cluster_of(position)

    def shared_groups(self) -> list[Cluster]:
        """Those of two or more with a listed member, largest first."""
        if self.frame.clustering is None:
            return []
        listed = set(self.frame.clustering.ids[self.order].tolist())
        groups = [group for group in self.frame.clustering.clusters if len(group.members) > 1 and group.id in listed]
        return sorted(groups, key=lambda group: -len(group.members))

    def select_group(self, group: Cluster) -> None:
        """Through its first member in the list, which the list then scrolls to."""
        listed = self.order[np.isin(self.order, group.members)]
        self.select(self.section.names[(listed if len(listed) else group.members)[0]])

    def history(self) -> History | None:
        if self.selected not in self.market.names:
            return None
        if not (self._history and self._history[0] is self.market and self._history[1].ticker == self.selected):
            index = self.market.names.index(self.selected or "")
            if not self.market.series[index].is_usable:
                return None
            self._history = self.market, History(self.market, index)
        return self._history[1]

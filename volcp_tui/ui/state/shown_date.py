"""All that is known of the date on the screen, whatever the user has selected."""

from functools import cached_property
from itertools import count

from volcp_tui.prices.series import Label
from volcp_tui.replay.changes.entries import Change
from volcp_tui.replay.clusters.clustering import Cluster, count_changed
from volcp_tui.replay.clusters.continuity import Membership, Move, predecessors
from volcp_tui.ui.drawing.lines import Span, text_width
from volcp_tui.ui.drawing.palette import cluster_style
from volcp_tui.ui.state.results import DateResult

ColourNumbers = dict[str, int]
"""Ticker to the number of its cluster's colour. Tickers that are alone are left out."""


class ShownDate:
    """A `position` is a ticker's place in the arrays of `section`."""

    def __init__(self, result: DateResult, colour_numbers: ColourNumbers) -> None:
        self.result = result
        self.section = result.section
        self.settings = result.settings
        self.briefing = result.briefing
        self.portfolio = result.briefing.portfolio
        self.clustering = result.clustering
        self.market = result.section.market
        self.calendar = self.market.calendar
        self.row = result.section.row
        self.day = int(self.calendar.days[self.row])
        self.date = self.calendar.date(self.row)
        self.colour_numbers = colour_numbers if result.clustering else {}
        self.todays_changes: dict[str, Change] = {}
        """Each ticker's weightiest entry of this date in the feed, once that has been worked out."""

    @property
    def has_labels(self) -> bool:
        """Whether the user has given names and sectors for the tickers."""
        return self.settings.reading.labels is not None

    @property
    def is_relative(self) -> bool:
        """Whether volatilities are measured against the market's."""
        return self.market.model.relative

    @property
    def has_episodes(self) -> bool:
        return not self.settings.clustering.cuts_tree

    @property
    def noun(self) -> str:
        return self.settings.clustering.noun

    @property
    def tag_width(self) -> int:
        """The room for a cluster's tag and the space after it."""
        return len("rise 2008-09-15 " if self.has_episodes else "● 123 ")

    @cached_property
    def widest_ticker(self) -> int:
        """Only active tickers count, so that the layout gives away nothing of later ones."""
        names = self.section.names
        width_of = len if "".join(names).isascii() else text_width
        return max(map(width_of, names), default=0)

    def ticker(self, position: int) -> str:
        return self.section.names[position]

    def label(self, ticker: str) -> Label:
        return self.market.label(ticker)

    def move_of(self, cluster: Cluster) -> Move | None:
        """An episode in which nobody has just changed has none, since members that drift in and out are no news."""
        if not self.result.moves or (cluster.episode and not count_changed(self.section, cluster.members)):
            return None
        return self.result.moves.get(cluster.id)

    def cluster_name(self, position: int) -> str:
        """It is the number or name that exports have. A ticker that is alone, or not yet clustered, is given none."""
        if self.clustering is None or self.ticker(position) not in self.colour_numbers:
            return ""
        return self.clustering.name_of(position)

    def cluster_style(self, position: int, otherwise: str = "dim") -> str:
        number = self.colour_numbers.get(self.ticker(position))
        return otherwise if number is None else cluster_style(number)

    def is_old(self, cluster: Cluster) -> bool:
        return cluster.episode is not None and not cluster.episode.is_young_on(self.day)

    def cluster_tag(self, position: int) -> Span:
        """Give "● 3" or an episode's name, a dot for a ticker alone, or an ellipsis while pending.

        It has its cluster's colour, unless that is an old episode, which would then pass for news.
        """
        if self.clustering and (cluster_name := self.cluster_name(position)):
            style = "dim" if self.is_old(self.clustering.cluster_of(position)) else self.cluster_style(position)
            return cluster_name if self.has_episodes else f"● {cluster_name}", style
        return ("·" if self.clustering else "…"), "dim"


def carry_colours(before: ColourNumbers, membership: Membership) -> ColourNumbers:
    """Colour the clusters of `membership`. New ones take the first free colours, the newest first."""
    numbers = predecessors(before, membership)
    taken = set(numbers.values())
    free = (number for number in count() if number not in taken)
    for cluster_id in sorted(set(membership.values()) - numbers.keys()):
        numbers[cluster_id] = next(free)
    return {ticker: numbers[cluster_id] for ticker, cluster_id in membership.items()}

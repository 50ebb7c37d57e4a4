"""The time axis that the sparklines of a list share."""

from volcp_tui.arrays import Floats, Ints
from volcp_tui.replay.clustering import Cluster
from volcp_tui.ui.drawing.date_labels import date_labels
from volcp_tui.ui.drawing.sparklines import OLDER_MARK_WIDTH
from volcp_tui.ui.drawing.time_axis import TimeAxis
from volcp_tui.ui.state.shown_date import ShownDate
from volcp_tui.ui.state.zoom import Zoom


class SparkAxis:
    def __init__(self, shown: ShownDate, zoom: Zoom, width: int) -> None:
        """The width includes the mark for probability that is older than the axis."""
        first_day = int(shown.calendar.days[0])
        self._axis = TimeAxis.steady(shown.day, zoom.span.days, first_day, width - OLDER_MARK_WIDTH)
        self._edge_rows = self._axis.edge_rows(shown.calendar.days)
        self._posteriors = shown.section.posteriors
        self.width = OLDER_MARK_WIDTH + self._axis.width

    def labels(self) -> str:
        return " " * OLDER_MARK_WIDTH + date_labels(self._axis)

    def ticker_cdfs(self, positions: Ints) -> Floats:
        return self._posteriors.cdfs(positions, self._edge_rows)

    def barycentre_cdf(self, cluster: Cluster) -> Floats:
        return self._posteriors.barycentre_cdf(cluster.members, self._edge_rows)

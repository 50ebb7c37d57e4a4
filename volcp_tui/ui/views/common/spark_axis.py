"""The time axis that the sparklines of a list share."""

from dataclasses import dataclass
from typing import Self

from volcp_tui.arrays import Floats, Ints
from volcp_tui.cluster.posteriors import Posteriors
from volcp_tui.replay.clusters.clustering import Cluster
from volcp_tui.ui.drawing.sparklines import OLDER_MARK_WIDTH
from volcp_tui.ui.drawing.time_axis import RecencyAxis, TimeAxis, date_labels
from volcp_tui.ui.state.shown_date import ShownDate
from volcp_tui.ui.state.view_state import Zoom


@dataclass(frozen=True, eq=False)
class SparkAxis:
    """Its width includes the mark for probability that is older than the axis."""

    edge_rows: Ints
    labels: str
    _posteriors: Posteriors

    @classmethod
    def even(cls, shown: ShownDate, zoom: Zoom, width: int) -> Self:
        axis = TimeAxis.steady(shown.day, zoom.span.days, int(shown.calendar.days[0]), width - OLDER_MARK_WIDTH)
        labels = " " * OLDER_MARK_WIDTH + date_labels(axis)
        return cls(axis.edge_rows(shown.calendar.days), labels, shown.section.posteriors)

    @classmethod
    def favouring_recent(cls, shown: ShownDate, zoom: Zoom, width: int) -> Self:
        axis = RecencyAxis(shown.calendar.days, shown.row, zoom.span.days, width - OLDER_MARK_WIDTH)
        return cls(axis.edge_rows, " " * OLDER_MARK_WIDTH + axis.labels(), shown.section.posteriors)

    @property
    def width(self) -> int:
        return OLDER_MARK_WIDTH + len(self.edge_rows) - 1

    def ticker_cdfs(self, positions: Ints) -> Floats:
        return self._posteriors.cdfs(positions, self.edge_rows)

    def barycentre_cdf(self, cluster: Cluster) -> Floats:
        return self._posteriors.barycentre_cdf(cluster.members, self.edge_rows)

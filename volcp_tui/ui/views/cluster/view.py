"""The cluster view: the members, above their prices and the selected one's returns."""

from textual.geometry import Size

from volcp_tui.ui.state.view_state import ONE_YEAR, ViewState, Zoom
from volcp_tui.ui.views.base import Arrangement, View
from volcp_tui.ui.views.cluster.members import MemberList
from volcp_tui.ui.views.cluster.prices import MemberPrices
from volcp_tui.ui.views.common.preview import Preview
from volcp_tui.ui.widgets.canvas import Appearance

_LEAST_HEIGHT_FOR_CHARTS = 28
_LEAST_WIDTH_FOR_RETURNS = 110
_FEW_MEMBERS = 5


class ClusterView(View):
    NEEDS_HISTORY = True
    DEFAULT_CSS = """
    ClusterView.with-charts {
        layout: horizontal;
        MemberList { dock: top; width: 100%; height: 60%; }
        &.few MemberList { height: 45%; }
        MemberPrices { width: 3fr; }
        Preview { width: 2fr; }
    }
    """

    def __init__(self, state: ViewState, appearance: Appearance) -> None:
        zoom = Zoom(ONE_YEAR)
        self._members = MemberList(state, appearance, zoom)
        charts = MemberPrices(state, appearance, zoom), Preview(state, appearance, zoom)
        super().__init__(state, self._members, *charts, zoom=zoom)

    def arrangement(self, size: Size) -> Arrangement:
        if size.height < _LEAST_HEIGHT_FOR_CHARTS:
            return Arrangement([self._members])
        panels = self.panels if size.width >= _LEAST_WIDTH_FOR_RETURNS else self.panels[:2]
        return Arrangement(panels, "with-charts few" if self._has_few_members else "with-charts")

    @property
    def _has_few_members(self) -> bool:
        return 0 < self._members.item_count() <= _FEW_MEMBERS

    def about_to_show(self) -> None:
        """Someone who has picked nothing yet is shown the highlighted ticker's cluster, or else the first one."""
        clusters = self.state.listed_clusters
        if clusters and not self.state.has_user_selected:
            highlighted = self.state.selected_cluster
            self.state.select_cluster(highlighted if highlighted in clusters else clusters[0])

    def state_changed(self, is_same_subject: bool = False) -> None:
        """A cluster opens on the member that was called first."""
        calls = self._members.calls()
        if calls and self.state.stands_for_cluster:
            self.state.select_position(calls.positions[0])
            self.state.stands_for_cluster = calls.are_pending
        if self.size and self.has_class("with-charts") and self.has_class("few") != self._has_few_members:
            self.fit_to(self.size)
        super().state_changed(is_same_subject)

    def rows_of_changes(self) -> range:
        calls = self._members.calls()
        return calls.rows if calls else range(0)

    def next_panel(self) -> None:
        """With only one list, this goes on to the next cluster."""
        clusters = self.state.listed_clusters
        if not clusters:
            return
        selected = self.state.selected_cluster
        index = clusters.index(selected) + 1 if selected in clusters else 0
        self.state.select_cluster(clusters[index % len(clusters)])
        self._members.is_zoom_automatic = True

    def zoom_in(self, steps: int) -> None:
        self._members.is_zoom_automatic = False
        super().zoom_in(steps)

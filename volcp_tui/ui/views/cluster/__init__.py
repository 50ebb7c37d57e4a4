"""The cluster view: the posteriors of the selected cluster's members, beneath their barycentre."""

from typing import TYPE_CHECKING

from volcp_tui.ui.views import hints
from volcp_tui.ui.views.hints import Hint
from volcp_tui.ui.views.spec import Feature, ViewSpec

if TYPE_CHECKING:
    from volcp_tui.ui.views.cluster.view import ClusterView


def _load() -> "type[ClusterView]":
    from volcp_tui.ui.views.cluster.view import ClusterView

    return ClusterView


def _help() -> dict[str, str]:
    return {
        "Barycentre": "The cluster's typical posterior. Each member's own lies beneath it on the same axis.",
        "Before, Now": "Volatility per year in the previous regime and in the current one.",
    }


SPEC: "ViewSpec[ClusterView]" = ViewSpec(
    name="cluster",
    key="3",
    load=_load,
    features=Feature.CLUSTERS | Feature.NEXT_PANEL | Feature.ZOOM,
    help=_help,
    footer=(
        hints.DAY,
        hints.VIEWS,
        Hint("next cluster", ("next_panel",)),
        Hint("copy", ("copy",)),
        hints.CUT,
        hints.OPEN,
        hints.BACK,
        hints.ZOOM,
        hints.PLAY,
        hints.WEEK,
        hints.SETTINGS,
        hints.EXPORT,
    ),
)

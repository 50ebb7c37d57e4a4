"""The cluster view: how the selected cluster grew, and when each of its members changed."""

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
        "Members": "The share of today's members that had just changed, as it looked on each day.",
        "Typical member": "The barycentre of the members' posteriors. Each one's own lies beneath, on the same axis.",
        "Belongs": "The chance that the ticker's latest change is this episode's. A member has at least 50%.",
        "Return": "How far the price has moved since the day before the cluster's date.",
        "Called": "The day on which the change was first reported, by a call that stands or as found late.",
    }


SPEC: "ViewSpec[ClusterView]" = ViewSpec(
    name="cluster",
    key="3",
    load=_load,
    features=Feature.CLUSTERS | Feature.NEXT_PANEL | Feature.PICK | Feature.ZOOM,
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

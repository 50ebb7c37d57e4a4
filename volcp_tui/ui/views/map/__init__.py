"""The map view: the dendrogram beside the distance matrix, in leaf order."""

from typing import TYPE_CHECKING

from volcp_tui.ui.views import hints
from volcp_tui.ui.views.spec import Feature, ViewSpec

if TYPE_CHECKING:
    from volcp_tui.ui.views.map.view import MapView


def _load() -> "type[MapView]":
    from volcp_tui.ui.views.map.view import MapView

    return MapView


def _help() -> dict[str, str]:
    return {
        "Days apart": "How far one ticker's change dates must move to become the other's: the Wasserstein distance W1.",
        "Heat map": "Every pair's distance. Blocks on the diagonal are clusters. Zoomed out, a cell is a mean.",
        "Tree": "Branches that join further right are closer. What joins right of the cut (┊) is one cluster.",
    }


SPEC: "ViewSpec[MapView]" = ViewSpec(
    name="map",
    key="4",
    load=_load,
    features=Feature.CLUSTERS | Feature.COLUMNS | Feature.PICK | Feature.ZOOM,
    help=_help,
    footer=(
        hints.DAY,
        hints.VIEWS,
        hints.ZOOM,
        hints.CURSOR,
        hints.CUT,
        hints.OPEN,
        hints.BACK,
        hints.PLAY,
        hints.WEEK,
        hints.SETTINGS,
        hints.EXPORT,
    ),
)

"""The map view: the dendrogram beside the distance matrix, in leaf order."""

from typing import TYPE_CHECKING

from volcp_tui.ui.views import hints
from volcp_tui.ui.views.hints import Hint
from volcp_tui.ui.views.spec import Feature, Section, ViewCommand, ViewSpec

if TYPE_CHECKING:
    from volcp_tui.ui.views.map.view import MapView


def _load() -> "type[MapView]":
    from volcp_tui.ui.views.map.view import MapView

    return MapView


def _help() -> dict[str, str]:
    return {
        "W1": "How many days one posterior must move to become the other. Small means that they changed together.",
        "Heat map": "Every pair's distance. Blocks on the diagonal are clusters. Zoomed out, a cell is a mean.",
        "Tree": "Branches that join further right are closer. What joins right of the cut (┊) is one cluster.",
    }


SPEC: "ViewSpec[MapView]" = ViewSpec(
    name="map",
    key="4",
    load=_load,
    features=Feature.CLUSTERS | Feature.ZOOM,
    help=_help,
    commands=(
        ViewCommand(
            "column_left", ("H", "shift+left"), "Map cursor left", Section.SELECT, lambda view: view.move_across(-1)
        ),
        ViewCommand(
            "column_right", ("L", "shift+right"), "Map cursor right", Section.SELECT, lambda view: view.move_across(1)
        ),
    ),
    footer=(
        hints.DAY,
        hints.VIEWS,
        hints.ZOOM,
        Hint("cursor", ("up", "down", "column_left", "column_right")),
        hints.CUT,
        hints.OPEN,
        hints.BACK,
        hints.PLAY,
        hints.WEEK,
        hints.SETTINGS,
        hints.EXPORT,
    ),
)

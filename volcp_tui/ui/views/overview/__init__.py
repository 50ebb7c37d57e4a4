"""The overview: tickers, clusters, and a chart of the selected ticker."""

from typing import TYPE_CHECKING

from volcp_tui.ui.state.list_columns import list_columns
from volcp_tui.ui.views import hints
from volcp_tui.ui.views.hints import Hint
from volcp_tui.ui.views.spec import Feature, Section, ViewCommand, ViewSpec

if TYPE_CHECKING:
    from volcp_tui.ui.views.overview.view import Overview


def _load() -> "type[Overview]":
    from volcp_tui.ui.views.overview.view import Overview

    return Overview


def _help() -> dict[str, str]:
    columns = {column.heading: column.help for column in list_columns() if column.help}
    return columns | {
        "▁▃▅▂": "When the change may have been: taller is likelier. Cells run from a day wide at the right to months.",
        "◀ ‹": "Most or some of that chance lies before the axis.",
        "•": "The ticker has news on this date, which the changes view spells out.",
        "* »": "On the watchlist; marked for comparison in the ticker view.",
        "!": "The regime starts at or just after a suspect price, such as a split. See the data view, and --repair.",
        "0.62": "A volatility without % is that of a rate or spread, in its own units.",
        "Clusters": "How many rose and fell, and their median volatility. +X joined and −X left since the day before.",
        "Episodes": "With the method episodes, tickers whose volatility rose, or fell, at about the date in the name.",
        "Models": "paper takes any large jump for a change. robust waits for more, and suits assets of any scale.",
        "Timeline": "The share of tickers that had just changed, up to today (┃). Click it to go there.",
    }


SPEC: "ViewSpec[Overview]" = ViewSpec(
    name="overview",
    key="1",
    load=_load,
    features=Feature.CLUSTERS | Feature.FILTER | Feature.NEXT_PANEL | Feature.PICK | Feature.ZOOM,
    help=_help,
    commands=(
        ViewCommand("sort", ("s",), "Sort by the next column", Section.SHAPE, lambda view: view.sort_by_next_column()),
        ViewCommand("reverse", ("S",), "Reverse the sort", Section.SHAPE, lambda view: view.reverse_sort()),
        ViewCommand(
            "cluster_order",
            ("C",),
            "Clusters: newest or largest first",
            Section.SHAPE,
            lambda view: view.switch_cluster_order(),
        ),
    ),
    footer=(
        hints.DAY,
        hints.VIEWS,
        hints.PLAY,
        hints.GO_TO,
        hints.MODEL,
        hints.EVENT,
        hints.OPEN,
        hints.FILTER,
        Hint("sort", ("sort",)),
        hints.WATCH,
        hints.PANEL,
        Hint("cluster order", ("cluster_order",)),
        hints.CUT,
        hints.WEEK,
        hints.SETTINGS,
        hints.EXPORT,
        hints.ZOOM,
    ),
)

"""What each view declares of itself. Tabs, keys, footers, the help and the command palette follow from this."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from volcp_tui.ui.views import help_texts
from volcp_tui.ui.views.spec import Feature, Hint, KeyGroup, ViewCommand, ViewSpec

if TYPE_CHECKING:
    from volcp_tui.ui.views.base import View
    from volcp_tui.ui.views.book.view import BookView
    from volcp_tui.ui.views.history import HistoryView
    from volcp_tui.ui.views.overview.view import Overview
    from volcp_tui.ui.views.ticker import TickerView

VIEWS_HINT = Hint("views", ())
"""The footer fills in the keys of the first and last view."""
PLAY_HINT = Hint("play", ("play",))
"""The footer shows it as "pause" during playback."""

_BACK = Hint("back", ("back",))
_CURSOR = Hint("cursor", ("up", "down", "column_left", "column_right"))
_CUT = Hint("cut", ("finer", "coarser"))
_DAY = Hint("day", ("previous_day", "next_day"))
_EVENT = Hint("event", ("next_event", "previous_event"))
_EXPORT = Hint("export", ("export",))
_FILTER = Hint("filter", ("filter",))
_GO_TO = Hint("go to", ("go_to",))
_MARK = Hint("compare", ("mark",))
_MODEL = Hint("preset", ("model",))
_OPEN = Hint("open", ("open",))
_PANEL = Hint("panel", ("next_panel",))
_SETTINGS = Hint("settings", ("settings",))
_WATCH = Hint("watch", ("watch", "only_watched"))
_WEEK = Hint("week", ("previous_week", "next_week"))
_ZOOM = Hint("zoom", ("zoom_in", "zoom_out"))
_SELECT = Hint("select", ("up", "down"))

_OVERVIEW: ViewSpec[Overview] = ViewSpec(
    name="overview",
    key="1",
    features=Feature.CLUSTERS | Feature.FILTER | Feature.NEXT_PANEL | Feature.PICK | Feature.ZOOM,
    help=help_texts.overview_terms,
    commands=(
        ViewCommand(
            "sort", ("s",), "Sort by the next column", KeyGroup.DISPLAY, lambda view: view.sort_by_next_column()
        ),
        ViewCommand("reverse", ("S",), "Reverse the sort", KeyGroup.DISPLAY, lambda view: view.reverse_sort()),
        ViewCommand(
            "cluster_order",
            ("C",),
            "Sort the clusters by date or size",
            KeyGroup.DISPLAY,
            lambda view: view.switch_cluster_order(),
        ),
    ),
    footer=(
        _DAY,
        VIEWS_HINT,
        PLAY_HINT,
        _GO_TO,
        _MODEL,
        _EVENT,
        _OPEN,
        _FILTER,
        Hint("sort", ("sort",)),
        _WATCH,
        _PANEL,
        Hint("cluster order", ("cluster_order",)),
        _CUT,
        _WEEK,
        _SETTINGS,
        _EXPORT,
        _ZOOM,
    ),
)

_TICKER: ViewSpec[TickerView] = ViewSpec(
    name="ticker",
    key="2",
    features=Feature.CLUSTERS | Feature.NEXT_PANEL | Feature.PICK | Feature.ZOOM,
    help=help_texts.ticker_terms,
    commands=(
        ViewCommand("panels", ("v",), "Choose the ticker's panels", KeyGroup.DISPLAY, lambda view: view.choose_plots()),
        ViewCommand(
            "paper_panels",
            ("V",),
            "Toggle the paper's ticker panels",
            KeyGroup.DISPLAY,
            lambda view: view.switch_plots(),
        ),
    ),
    footer=(
        _DAY,
        _ZOOM,
        Hint("ticker", ("up", "down")),
        Hint("paper's", ("paper_panels",)),
        _MARK,
        VIEWS_HINT,
        Hint("panels", ("panels",)),
        _WATCH,
        Hint("change", ("next_event", "previous_event")),
        _MODEL,
        _BACK,
        PLAY_HINT,
        _GO_TO,
        _WEEK,
        _SETTINGS,
        _EXPORT,
    ),
)

_CLUSTER: ViewSpec[View] = ViewSpec(
    name="cluster",
    key="3",
    features=Feature.CLUSTERS | Feature.NEXT_PANEL | Feature.PICK | Feature.ZOOM,
    help=help_texts.cluster_terms,
    footer=(
        _DAY,
        VIEWS_HINT,
        Hint("next cluster", ("next_panel",)),
        Hint("copy", ("copy",)),
        _CUT,
        _OPEN,
        _BACK,
        _ZOOM,
        PLAY_HINT,
        _WEEK,
        _SETTINGS,
        _EXPORT,
    ),
)

_MAP: ViewSpec[View] = ViewSpec(
    name="map",
    key="4",
    features=Feature.CLUSTERS | Feature.COLUMNS | Feature.PICK | Feature.ZOOM,
    help=help_texts.map_terms,
    footer=(_DAY, VIEWS_HINT, _ZOOM, _CURSOR, _CUT, _OPEN, _BACK, PLAY_HINT, _WEEK, _SETTINGS, _EXPORT),
)

_EVENTS: ViewSpec[View] = ViewSpec(
    name="events",
    key="5",
    features=Feature.ZOOM,
    help=help_texts.events_terms,
    footer=(
        Hint("go there", ("open",)),
        VIEWS_HINT,
        _SELECT,
        _EVENT,
        _DAY,
        _BACK,
        _ZOOM,
        _GO_TO,
        PLAY_HINT,
        _SETTINGS,
        _EXPORT,
    ),
)

_DATA: ViewSpec[View] = ViewSpec(
    name="data",
    key="6",
    features=Feature.FILTER | Feature.NEXT_PANEL,
    help=help_texts.data_terms,
    footer=(VIEWS_HINT, _PANEL, _OPEN, _FILTER, Hint("reload", ("reload",)), _BACK),
)

_HISTORY: ViewSpec[HistoryView] = ViewSpec(
    name="history",
    key="7",
    features=Feature.CLUSTERS | Feature.COLUMNS | Feature.FILTER | Feature.PICK | Feature.ZOOM,
    help=help_texts.history_terms,
    commands=(
        ViewCommand(
            "longer", ("(",), "Show a longer span of history", KeyGroup.DISPLAY, lambda view: view.span.step_in(-1)
        ),
        ViewCommand(
            "shorter", (")",), "Show a shorter span of history", KeyGroup.DISPLAY, lambda view: view.span.step_in(1)
        ),
    ),
    footer=(
        _DAY,
        _ZOOM,
        Hint("span", ("longer", "shorter")),
        _CURSOR,
        _OPEN,
        VIEWS_HINT,
        _FILTER,
        _WATCH,
        PLAY_HINT,
        _MODEL,
        _BACK,
    ),
)

_CHANGES: ViewSpec[View] = ViewSpec(
    name="changes",
    key="8",
    features=Feature.FILTER | Feature.PICK,
    help=help_texts.changes_terms,
    footer=(_OPEN, _DAY, _FILTER, _WATCH, VIEWS_HINT, _SELECT, _MODEL, _GO_TO, _BACK, PLAY_HINT, _EXPORT),
)

_BOOK: ViewSpec[BookView] = ViewSpec(
    name="book",
    key="9",
    features=Feature.NEXT_PANEL | Feature.ZOOM,
    help=help_texts.book_terms,
    commands=(
        ViewCommand("larger", ("i",), "Try a larger holding", KeyGroup.DISPLAY, lambda view: view.resize_holding(1)),
        ViewCommand("smaller", ("d",), "Try a smaller holding", KeyGroup.DISPLAY, lambda view: view.resize_holding(-1)),
        ViewCommand(
            "undo_trade",
            ("u",),
            "Undo the trial's last trade",
            KeyGroup.DISPLAY,
            lambda view: view.state.trial_steps.undo(),
        ),
        ViewCommand(
            "end_trial", ("U",), "End the trial", KeyGroup.DISPLAY, lambda view: view.state.trial_steps.clear()
        ),
    ),
    footer=(
        _DAY,
        Hint("backtest, stress", ("next_panel",)),
        Hint("try a trade", ("smaller", "larger")),
        VIEWS_HINT,
        _OPEN,
        _SELECT,
        PLAY_HINT,
        _ZOOM,
        _GO_TO,
        _EVENT,
        _BACK,
        _MODEL,
        _WEEK,
        _EXPORT,
    ),
)

VIEWS: dict[str, ViewSpec[Any]] = {
    spec.name: spec for spec in (_OVERVIEW, _TICKER, _CLUSTER, _MAP, _EVENTS, _DATA, _HISTORY, _CHANGES, _BOOK)
}
"""In the order of their tabs."""

HOME_VIEW = _OVERVIEW.name

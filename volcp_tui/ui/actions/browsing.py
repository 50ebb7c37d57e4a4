"""The commands that look around a date: they change what is selected, and how it is shown."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from volcp_tui.settings.values import ClusterSettings
from volcp_tui.ui.actions.command import MarketCommand
from volcp_tui.ui.state.picks import MOST_MARKED
from volcp_tui.ui.state.status import Prompt
from volcp_tui.ui.views.spec import Feature, KeyGroup
from volcp_tui.ui.widgets.footer import show_toast

if TYPE_CHECKING:
    from volcp_tui.ui.actions.controller import Controller

_PAST_ANY_END = 10**9

_CUTS_IN_DAYS = (1, 2, 3, 5, 7, 10, 15, 21, 30, 42, 63, 90, 126, 180, 252, 378, 504, 756, 1260, 2520)
_CUTS_WITHOUT_UNIT = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 0.99)


# The cursor


def _move(controller: Controller, steps: int) -> None:
    controller.views.view.active_panel.move_cursor(steps)


def _move_across(controller: Controller, steps: int) -> None:
    controller.views.view.move_across(steps)


def _turn_page(controller: Controller, pages: int) -> None:
    _move(controller, pages * controller.views.view.active_panel.steps_per_page)


def _next_panel(controller: Controller) -> None:
    controller.views.view.next_panel()


def _open_selection(controller: Controller) -> None:
    destination = controller.views.view.open_selection()
    if destination is None:
        return
    controller.views.open(destination.view_name)
    if destination.day is not None:
        controller.navigator.go_to_day(destination.day)


def _go_back(controller: Controller) -> None:
    if controller.state.filter and Feature.FILTER in controller.views.spec.features:
        controller.state.set_filter("")
    else:
        controller.views.go_back()


# The watchlist, and the tickers to compare


def _switch_star(controller: Controller) -> None:
    ticker = controller.views.view.ticker_at_cursor
    if ticker is None:
        return
    picks = controller.state.picks
    picks.switch_star(ticker)
    controller.state.relist()
    if ticker in picks.watched:
        key = controller.views.appearance.key_for("only_watched")
        show_toast(controller.app, f"{ticker} is on the watchlist; {key} lists only that, or all again")
    else:
        show_toast(controller.app, f"{ticker} is off the watchlist")


def _switch_only_watched(controller: Controller) -> None:
    state = controller.state
    if not state.picks.watched:
        key = controller.views.appearance.key_for("watch")
        show_toast(controller.app, f"The watchlist is empty; {key} adds the selected ticker")
        return
    state.picks.chosen_only_watched = not state.picks.only_watched
    state.relist()
    if state.selected_index is None:
        state.select_along_list(0)


def _switch_mark(controller: Controller) -> None:
    ticker = controller.views.view.ticker_at_cursor
    if ticker is None:
        return
    picks = controller.state.picks
    clear_key = controller.views.appearance.key_for("clear_marks")
    if not picks.switch_mark(ticker):
        show_toast(controller.app, f"{MOST_MARKED} tickers are marked already; {clear_key} clears them")
    elif picks.marked:
        show_toast(controller.app, f"The ticker view compares with {', '.join(picks.marked)}; {clear_key} clears them")
    else:
        show_toast(controller.app, "No ticker is marked")


def _clear_marks(controller: Controller) -> None:
    controller.state.picks.marked.clear()


# The filter, the cut and the zoom


def _ask_for_filter(controller: Controller) -> None:
    set_filter = controller.state.set_filter
    set_filter("")
    placeholder = "ticker, name or sector; spaces or commas for several"
    controller.status.prompt = Prompt("Filter", placeholder, on_close=set_filter, on_change=set_filter)


def _change_cut(controller: Controller, is_coarser: bool) -> None:
    """Step the number of clusters if the user has asked for a number, and otherwise the height of the cut."""
    cluster_settings = controller.pipeline.settings.clustering
    if cluster_settings.clusters:
        count = _next_count(cluster_settings.clusters, len(controller.state.shown.section), is_coarser)
        cluster_settings = replace(cluster_settings, clusters=count)
    elif (cut := _next_cut(cluster_settings, is_coarser)) is not None:
        cluster_settings = replace(cluster_settings, cut=float(cut))
    controller.pipeline.settings = replace(controller.pipeline.settings, clustering=cluster_settings)


def _next_count(count: int, active_count: int, is_coarser: bool) -> int:
    count = min(count, active_count) + (-1 if is_coarser else 1)
    return max(min(count, active_count), 1)


def _next_cut(cluster_settings: ClusterSettings, is_coarser: bool) -> float | None:
    cuts = _CUTS_IN_DAYS if cluster_settings.unit else _CUTS_WITHOUT_UNIT
    if is_coarser:
        return min((cut for cut in cuts if cut > cluster_settings.height), default=None)
    return max((cut for cut in cuts if cut < cluster_settings.height), default=None)


def _zoom_in(controller: Controller, steps: int) -> None:
    controller.views.view.zoom_in(steps)


OPEN = MarketCommand("open", ("enter", "o"), "Open the selection", KeyGroup.SELECT, _open_selection)

COMMANDS = (
    MarketCommand("up", ("up", "k"), "Move up", KeyGroup.SELECT, partial(_move, steps=-1)),
    MarketCommand("down", ("down", "j"), "Move down", KeyGroup.SELECT, partial(_move, steps=1)),
    MarketCommand("page_up", ("pageup", "K"), "Move up a page", KeyGroup.SELECT, partial(_turn_page, pages=-1)),
    MarketCommand("page_down", ("pagedown", "J"), "Move down a page", KeyGroup.SELECT, partial(_turn_page, pages=1)),
    MarketCommand("top", ("home", "T"), "Move to the top", KeyGroup.SELECT, partial(_move, steps=-_PAST_ANY_END)),
    MarketCommand("bottom", ("end", "B"), "Move to the bottom", KeyGroup.SELECT, partial(_move, steps=_PAST_ANY_END)),
    MarketCommand(
        "column_left",
        ("H", "shift+left"),
        "Move left in a heat map",
        KeyGroup.SELECT,
        partial(_move_across, steps=-1),
        Feature.COLUMNS,
    ),
    MarketCommand(
        "column_right",
        ("L", "shift+right"),
        "Move right in a heat map",
        KeyGroup.SELECT,
        partial(_move_across, steps=1),
        Feature.COLUMNS,
    ),
    MarketCommand(
        "next_panel",
        ("tab", "w"),
        "Move to the next panel or cluster",
        KeyGroup.SELECT,
        _next_panel,
        Feature.NEXT_PANEL,
    ),
    OPEN,
    MarketCommand("back", ("escape", "b"), "Clear the filter, or go back", KeyGroup.SELECT, _go_back),
    MarketCommand("watch", ("*",), "Add to or remove from the watchlist", KeyGroup.SELECT, _switch_star, Feature.PICK),
    MarketCommand("only_watched", ("W",), "List the watchlist or all tickers", KeyGroup.DISPLAY, _switch_only_watched),
    MarketCommand("mark", ("a",), "Mark a ticker for comparison", KeyGroup.SELECT, _switch_mark, Feature.PICK),
    MarketCommand("clear_marks", ("A",), "Clear the comparison marks", KeyGroup.SELECT, _clear_marks),
    MarketCommand(
        "filter", ("/",), "Filter by ticker, name or sector", KeyGroup.DISPLAY, _ask_for_filter, Feature.FILTER
    ),
    MarketCommand(
        "finer",
        (",",),
        "Cut finer, into more clusters",
        KeyGroup.DISPLAY,
        partial(_change_cut, is_coarser=False),
        Feature.CLUSTERS,
    ),
    MarketCommand(
        "coarser",
        (".",),
        "Cut coarser, into fewer clusters",
        KeyGroup.DISPLAY,
        partial(_change_cut, is_coarser=True),
        Feature.CLUSTERS,
    ),
    MarketCommand("zoom_in", ("z",), "Zoom in", KeyGroup.DISPLAY, partial(_zoom_in, steps=1), Feature.ZOOM),
    MarketCommand("zoom_out", ("x", "Z"), "Zoom out", KeyGroup.DISPLAY, partial(_zoom_in, steps=-1), Feature.ZOOM),
)

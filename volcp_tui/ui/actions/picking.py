"""The commands that pick out tickers: for the watchlist, or to compare them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from volcp_tui.ui.actions.command import MarketCommand
from volcp_tui.ui.state.picks import MOST_MARKED
from volcp_tui.ui.views.spec import Feature, Section
from volcp_tui.ui.widgets.toasts import tell

if TYPE_CHECKING:
    from volcp_tui.ui.actions.controller import Controller


def _switch_star(controller: Controller) -> None:
    ticker = controller.views.view.ticker_at_cursor
    if ticker is None:
        return
    picks = controller.state.picks
    picks.switch_star(ticker)
    controller.state.relist()
    if ticker in picks.watched:
        key = controller.views.appearance.key_for("only_watched")
        tell(controller.app, f"{ticker} is on the watchlist; {key} lists only that, or all again")
    else:
        tell(controller.app, f"{ticker} is off the watchlist")


def _switch_only_watched(controller: Controller) -> None:
    state = controller.state
    if not state.picks.watched:
        key = controller.views.appearance.key_for("watch")
        tell(controller.app, f"The watchlist is empty; {key} adds the selected ticker")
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
        tell(controller.app, f"{MOST_MARKED} tickers are marked already; {clear_key} clears them")
    elif picks.marked:
        tell(controller.app, f"The ticker view compares with {', '.join(picks.marked)}; {clear_key} clears them")
    else:
        tell(controller.app, "No ticker is marked")


def _clear_marks(controller: Controller) -> None:
    controller.state.picks.marked.clear()


COMMANDS = (
    MarketCommand("watch", ("*",), "Add to the watchlist, or take off", Section.SELECT, _switch_star, Feature.PICK),
    MarketCommand("only_watched", ("W",), "Only the watchlist, or all", Section.SHAPE, _switch_only_watched),
    MarketCommand("mark", ("a",), "Mark a ticker to compare", Section.SELECT, _switch_mark, Feature.PICK),
    MarketCommand("clear_marks", ("A",), "Clear the marks", Section.SELECT, _clear_marks),
)

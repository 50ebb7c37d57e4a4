"""The commands that move the cursor, open what it is on, and go back."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from volcp_tui.ui.actions.command import MarketCommand
from volcp_tui.ui.views.spec import Feature, Section

if TYPE_CHECKING:
    from volcp_tui.ui.actions.controller import Controller

_PAST_ANY_END = 10**9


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


OPEN = MarketCommand("open", ("enter", "o"), "Open the selection", Section.SELECT, _open_selection)

COMMANDS = (
    MarketCommand("up", ("up", "k"), "Up", Section.SELECT, partial(_move, steps=-1)),
    MarketCommand("down", ("down", "j"), "Down", Section.SELECT, partial(_move, steps=1)),
    MarketCommand("page_up", ("pageup", "K"), "Page up", Section.SELECT, partial(_turn_page, pages=-1)),
    MarketCommand("page_down", ("pagedown", "J"), "Page down", Section.SELECT, partial(_turn_page, pages=1)),
    MarketCommand("top", ("home", "T"), "Top", Section.SELECT, partial(_move, steps=-_PAST_ANY_END)),
    MarketCommand("bottom", ("end", "B"), "Bottom", Section.SELECT, partial(_move, steps=_PAST_ANY_END)),
    MarketCommand(
        "column_left",
        ("H", "shift+left"),
        "Cursor left",
        Section.SELECT,
        partial(_move_across, steps=-1),
        Feature.COLUMNS,
    ),
    MarketCommand(
        "column_right",
        ("L", "shift+right"),
        "Cursor right",
        Section.SELECT,
        partial(_move_across, steps=1),
        Feature.COLUMNS,
    ),
    MarketCommand("next_panel", ("tab", "w"), "Next panel or cluster", Section.SELECT, _next_panel, Feature.NEXT_PANEL),
    OPEN,
    MarketCommand("back", ("escape", "b"), "Clear the filter, or go back", Section.SELECT, _go_back),
)

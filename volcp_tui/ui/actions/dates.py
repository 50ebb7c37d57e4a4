"""The commands that move the date."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from volcp_tui.errors import InputError
from volcp_tui.ui.actions.command import MarketCommand
from volcp_tui.ui.state.status import Prompt
from volcp_tui.ui.views.spec import KeyGroup
from volcp_tui.ui.widgets.footer import show_error, show_toast

if TYPE_CHECKING:
    from volcp_tui.ui.actions.controller import Controller


def _step(controller: Controller, rows: int) -> None:
    controller.navigator.step(rows)


def _leap(controller: Controller, days: int = 0, months: int = 0) -> None:
    controller.navigator.leap(days, months)


def _ask_for_date(controller: Controller) -> None:
    def go(text: str) -> None:
        if not text:
            return
        try:
            controller.navigator.go_to(text)
        except InputError as error:
            show_error(controller.app, str(error))

    controller.status.prompt = Prompt("Go to", "2009-07-16, 2008-09, 2008, -20, start or end", on_close=go)


def _go_to_landmark(controller: Controller, direction: int) -> None:
    landmarks = controller.views.view.landmarks(controller.wanted_row, direction)
    if not controller.navigator.go_to_next(landmarks.days, direction):
        show_toast(controller.app, f"No {'later' if direction > 0 else 'earlier'} {landmarks.noun}")


def _are_landmarks_pending(controller: Controller, direction: int) -> bool:
    return controller.views.view.are_landmarks_pending or controller.search_for_landmark(direction)


def _play_or_pause(controller: Controller) -> None:
    navigator = controller.navigator
    if navigator.is_at_end and not navigator.is_playing:
        show_toast(controller.app, "This is the last date. Go back first, then play")
    navigator.toggle_play()
    controller.pace_playback()


def _change_speed(controller: Controller, steps: int) -> None:
    controller.navigator.change_speed(steps)
    controller.status.was_speed_changed = True
    controller.pace_playback()


COMMANDS = (
    MarketCommand("previous_day", ("left", "h"), "Go back one day", KeyGroup.TIME, partial(_step, rows=-1)),
    MarketCommand("next_day", ("right", "l"), "Go forward one day", KeyGroup.TIME, partial(_step, rows=1)),
    MarketCommand("previous_week", ("[",), "Go back one week", KeyGroup.TIME, partial(_leap, days=-7)),
    MarketCommand("next_week", ("]",), "Go forward one week", KeyGroup.TIME, partial(_leap, days=7)),
    MarketCommand("previous_month", ("{",), "Go back one month", KeyGroup.TIME, partial(_leap, months=-1)),
    MarketCommand("next_month", ("}",), "Go forward one month", KeyGroup.TIME, partial(_leap, months=1)),
    MarketCommand("previous_year", ("<",), "Go back one year", KeyGroup.TIME, partial(_leap, months=-12)),
    MarketCommand("next_year", (">",), "Go forward one year", KeyGroup.TIME, partial(_leap, months=12)),
    MarketCommand("go_to", ("g",), "Go to a date", KeyGroup.TIME, _ask_for_date),
    MarketCommand(
        "next_event",
        ("n",),
        "Go to the next event or change",
        KeyGroup.TIME,
        partial(_go_to_landmark, direction=1),
        must_wait=partial(_are_landmarks_pending, direction=1),
    ),
    MarketCommand(
        "previous_event",
        ("N",),
        "Go to the previous event or change",
        KeyGroup.TIME,
        partial(_go_to_landmark, direction=-1),
        must_wait=partial(_are_landmarks_pending, direction=-1),
    ),
    MarketCommand("play", ("space",), "Play through the dates, or pause", KeyGroup.TIME, _play_or_pause),
    MarketCommand("faster", ("+", "="), "Play faster", KeyGroup.TIME, partial(_change_speed, steps=1)),
    MarketCommand("slower", ("-",), "Play slower", KeyGroup.TIME, partial(_change_speed, steps=-1)),
)

"""Every command, by name. The keys, the footer, the help and the command palette all come from this table."""

from collections.abc import Iterator
from typing import Any

from volcp_tui.ui.actions import dates, exporting, inputs, picking, selecting, shaping
from volcp_tui.ui.actions.command import AppCommand, Command, MarketCommand
from volcp_tui.ui.views.registry import VIEWS
from volcp_tui.ui.views.spec import Section, ViewCommand, ViewSpec

QUIT = AppCommand("quit", ("q",), "Quit", Section.APP, lambda app: app.exit())

_APP_COMMANDS = (
    AppCommand("theme", ("t",), "Switch light and dark theme", Section.APP, lambda app: app.switch_light_and_dark()),
    AppCommand("palette", (":", "ctrl+p"), "Command palette", Section.APP, lambda app: app.action_command_palette()),
    AppCommand("help", ("?", "f1"), "Help", Section.APP, lambda app: app.show_help()),
    QUIT,
)


def _showing(view: ViewSpec[Any]) -> MarketCommand:
    title = f"{view.name.capitalize()} view"
    return MarketCommand(
        view.show_command, (view.key,), title, Section.VIEWS, lambda controller: controller.views.open(view.name)
    )


def _run_on_its_view(own: ViewCommand[Any], view: ViewSpec[Any]) -> MarketCommand:
    return MarketCommand(
        own.name, own.keys, own.title, own.section, lambda controller: own.run(controller.views.view), only_in=view.name
    )


def _all_commands() -> Iterator[Command]:
    yield from dates.COMMANDS
    yield from selecting.COMMANDS
    yield from picking.COMMANDS
    yield from shaping.COMMANDS
    yield from inputs.COMMANDS
    yield from exporting.COMMANDS
    yield from _APP_COMMANDS
    for view in VIEWS.values():
        yield _showing(view)
        yield from (_run_on_its_view(own, view) for own in view.commands)


COMMANDS = {command.name: command for command in _all_commands()}

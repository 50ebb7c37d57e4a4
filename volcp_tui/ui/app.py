"""The app: themes, the command palette, and the way in for keys."""

import os
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, ClassVar

from textual import events
from textual.app import App, SystemCommand
from textual.binding import Binding, BindingType
from textual.filter import LineFilter
from textual.screen import Screen

from volcp_tui.errors import cause
from volcp_tui.text import printable
from volcp_tui.ui import preferences
from volcp_tui.ui.commands import COMMANDS, Keymap
from volcp_tui.ui.drawing.ascii import AsciiFilter
from volcp_tui.ui.drawing.palette import Palette
from volcp_tui.ui.explorer import Explorer
from volcp_tui.ui.launch import Launch
from volcp_tui.ui.saving import Saver
from volcp_tui.ui.themes import DARK, DARK_16, LIGHT, LIGHT_16
from volcp_tui.ui.widgets.canvas import Canvas


class VolcpApp(App[str]):
    """Its return value is a last message for stderr."""

    TITLE = "volcp"
    CSS_PATH = "volcp.tcss"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+c", "quit", priority=True)]
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (108, "-wide")]  # noqa: RUF012
    VERTICAL_BREAKPOINTS = [(0, "-short"), (20, "-tall")]  # noqa: RUF012

    def __init__(self, launch: Launch, when_loaded: Callable[[], object] = lambda: None) -> None:
        self.launch, self.when_loaded = launch, when_loaded
        self.ascii_filters: list[LineFilter] = [AsciiFilter()] if launch.ascii else []
        self.keymap = Keymap(preferences.load_keys(), launch.ascii)
        # Otherwise Textual answers NO_COLOR with shades of grey, which turn default colours into black on black.
        super().__init__(ansi_color=True if "NO_COLOR" in os.environ else None)
        self.animation_level = "none"
        self.saver = Saver(self)
        for own in (DARK, LIGHT, DARK_16, LIGHT_16):
            self.register_theme(own)
        saved = preferences.load_theme()
        theme = self.available_themes.get(saved or "", DARK)
        self._has_few_colours = self.no_color or self.console.color_system in ("standard", "windows")
        self.theme = self._saved_theme = self._suited(theme.name)
        self.palette = Palette(self.current_theme, has_colour=not self.no_color)

    def _suited(self, name: str) -> str:
        return (DARK_16 if self.available_themes[name].dark else LIGHT_16).name if self._has_few_colours else name

    def get_default_screen(self) -> Screen[Any]:
        self.explorer = Explorer(self.launch)
        return self.explorer

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), *self.ascii_filters]

    def on_mount(self) -> None:
        self.theme_changed_signal.subscribe(self, lambda _: self._apply_theme())

    def _apply_theme(self) -> None:
        if self.theme == self._saved_theme:
            return
        self._saved_theme = self.theme
        self.palette = Palette(self.current_theme, has_colour=not self.no_color)
        for canvas in self.explorer.query(Canvas):
            canvas.forget()
        try:
            preferences.save_theme(self.theme.removesuffix("-16") if self._has_few_colours else self.theme)
        except OSError as error:
            self.tell(f"The theme is not remembered: {preferences.config_directory()}: {cause(error)}", is_error=True)

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key) and not event.is_forwarded and event.key != "ctrl+c" and self.screen_stack:
            self.app_focus = True
            if self.screen is self.explorer:
                self.explorer.take_key(event)
                return
        await super().on_event(event)

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        if screen is self.explorer:
            for command in COMMANDS.values():
                keys = "  ".join(self.keymap.shown(command.id))
                yield SystemCommand(command.title, keys, partial(self.explorer.run_command, command))
        yield SystemCommand("Choose a theme", "any of Textual's", self.search_themes)

    def tell(self, message: str, *, is_error: bool = False, seconds: float = 4) -> None:
        self.clear_notifications()
        severity = "error" if is_error else "information"
        self.notify(printable(message), severity=severity, markup=False, timeout=10 if is_error else seconds)  # type: ignore[arg-type]

    def picture(self, title: str) -> str:
        """The screen as SVG. Some viewers drop leading spaces unless told not to."""
        return self.export_screenshot(title=title, simplify=True).replace("<svg ", '<svg xml:space="preserve" ', 1)

    def do_quit(self) -> None:
        self.exit()

    def do_help(self) -> None:
        from volcp_tui.ui.dialogs.help import HelpScreen

        self.push_screen(HelpScreen(self.keymap, self.explorer.status.view))

    def do_theme(self) -> None:
        self.theme = self._suited((LIGHT if self.current_theme.dark else DARK).name)

    def do_palette(self) -> None:
        self.action_command_palette()

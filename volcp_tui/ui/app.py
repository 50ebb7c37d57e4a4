"""The app: the way in for keys, the command palette, the theme, and the way out after a bug."""

import os
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, ClassVar

from textual import events
from textual.app import App, SystemCommand
from textual.binding import Binding, BindingType
from textual.filter import LineFilter
from textual.screen import Screen
from textual.theme import Theme

from volcp_tui.errors import cause
from volcp_tui.support import bugs
from volcp_tui.ui import preferences
from volcp_tui.ui.actions.table import COMMANDS, QUIT, Keymap
from volcp_tui.ui.dialogs.base import Dialog
from volcp_tui.ui.drawing.ascii import AsciiFilter
from volcp_tui.ui.drawing.palette import DARK, LIGHT, OWN_THEMES, Palette, in_sixteen_colours, name_to_remember
from volcp_tui.ui.launch import Launch
from volcp_tui.ui.screens.main import MainScreen
from volcp_tui.ui.widgets.canvas import Appearance, Canvas
from volcp_tui.ui.widgets.footer import ToastRequested, add_toast, show_error
from volcp_tui.ui.widgets.header import LEAST_WIDTH_FOR_TABS
from volcp_tui.ui.workers.exports import ExportWorker
from volcp_tui.ui.workers.messages import ExportEnded

_ALWAYS_QUITS = "ctrl+c"
_COLOUR_SYSTEMS_WITH_FEW_COLOURS = ("standard", "windows")


class VolcpApp(App[str]):
    """Its return value is a last message for stderr."""

    TITLE = "volcp"
    CSS_PATH = "volcp.tcss"
    BINDINGS: ClassVar[list[BindingType]] = [Binding(_ALWAYS_QUITS, "quit", priority=True)]
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (108, "-wide"), (LEAST_WIDTH_FOR_TABS, "-widest")]  # noqa: RUF012
    VERTICAL_BREAKPOINTS = [(0, "-short"), (20, "-tall")]  # noqa: RUF012

    main_screen: MainScreen

    def __init__(self, launch: Launch, when_loaded: Callable[[], object] = lambda: None) -> None:
        self._launch = launch
        self._when_loaded = when_loaded
        self._ascii_filter = AsciiFilter() if launch.ascii else None
        self.keymap = Keymap(preferences.load_keys(), launch.ascii)
        self._crash_message: str | None = None
        # Otherwise Textual answers NO_COLOR with shades of grey, which turn default colours into black on black.
        super().__init__(ansi_color=True if "NO_COLOR" in os.environ else None)
        self.animation_level = "none"
        self.exports = ExportWorker(self.post_message)
        self._has_few_colours = self.no_color or self.console.color_system in _COLOUR_SYSTEMS_WITH_FEW_COLOURS
        for theme in OWN_THEMES:
            self.register_theme(theme)
        self._use_theme(self.available_themes.get(preferences.load_theme() or "", DARK))
        self._applied_theme = self.theme
        self._appearance = Appearance(self._new_palette(), self._ascii_filter, self.keymap.key_for)

    @property
    def last_message(self) -> str | None:
        """What to print on stderr once the terminal has been restored."""
        return self._crash_message or self.return_value

    def get_default_screen(self) -> Screen[Any]:
        self.main_screen = MainScreen(self._launch, self, self.keymap, self._appearance, self.exports)
        return self.main_screen

    def get_line_filters(self) -> Sequence[LineFilter]:
        filters = super().get_line_filters()
        return [*filters, self._ascii_filter] if self._ascii_filter else filters

    def on_mount(self) -> None:
        self.theme_changed_signal.subscribe(self, lambda _: self._apply_theme())

    def on_main_screen_loaded(self) -> None:
        self._when_loaded()

    def on_export_ended(self, message: ExportEnded) -> None:
        add_toast(self, message.remark, is_error=message.has_failed)

    def on_toast_requested(self, message: ToastRequested) -> None:
        self.main_screen.footer.take(message)

    # Keys and commands

    async def on_event(self, event: events.Event) -> None:
        """Input for the main screen goes straight to its dispatcher, rather than bubbling through the widgets."""
        if isinstance(event, events.Key | events.Paste) and self._is_for_dispatcher(event):
            self.app_focus = True
            self.main_screen.dispatcher.take(event)
        else:
            await super().on_event(event)

    def _is_for_dispatcher(self, event: events.Key | events.Paste) -> bool:
        if event.is_forwarded or (isinstance(event, events.Key) and event.key == _ALWAYS_QUITS):
            return False
        return bool(self.screen_stack) and self.screen is self.main_screen

    def on_key(self, event: events.Key) -> None:
        """This is reached by keys that none of a dialog's fields has taken."""
        if isinstance(self.screen, Dialog) and self.keymap.command_for(event) is QUIT:
            self.exit()

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        if screen is self.main_screen:
            for command in COMMANDS.values():
                keys = "  ".join(self.keymap.keys_for(command.name))
                yield SystemCommand(command.title, keys, partial(self.main_screen.dispatcher.take, command))
        yield SystemCommand("Choose a theme", "any of Textual's", self.search_themes)

    def show_help(self) -> None:
        from volcp_tui.ui.screens.help import HelpScreen

        self.push_screen(HelpScreen(self.keymap, self.main_screen.status.view_name))

    # The theme

    def switch_light_and_dark(self) -> None:
        self._use_theme(LIGHT if self.current_theme.dark else DARK)

    def _use_theme(self, theme: Theme) -> None:
        self.theme = in_sixteen_colours(theme).name if self._has_few_colours else theme.name

    def _new_palette(self) -> Palette:
        has_true_colour = self.console.color_system == "truecolor"
        return Palette(self.current_theme, has_colour=not self.no_color, has_true_colour=has_true_colour)

    def _apply_theme(self) -> None:
        if self.theme == self._applied_theme:
            return
        self._applied_theme = self.theme
        self._appearance.palette = self._new_palette()
        for canvas in self.main_screen.query(Canvas):
            canvas.invalidate()
        try:
            preferences.save_theme(name_to_remember(self.theme) if self._has_few_colours else self.theme)
        except OSError as error:
            show_error(self, f"The theme is not remembered: {preferences.config_directory()}: {cause(error)}")

    # A bug on the main thread. Textual has no public hook for one, so these override two of its private methods.

    def _handle_exception(self, error: Exception) -> None:
        """Textual calls this for any exception in a handler, a timer or a drawing, and then shuts down."""
        if self._crash_message is None:
            self._crash_message = f"failed: {bugs.explain(error)}"
        super()._handle_exception(error)

    def _print_error_renderables(self) -> None:
        """Textual calls this to print the traceback, once it has restored the terminal."""
        if bugs.is_debugging():
            super()._print_error_renderables()

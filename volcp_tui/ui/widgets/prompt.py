"""A line to type into, in place of the key bar."""

from collections.abc import Callable

from textual import events
from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.widgets import Input, Label


class Prompt(Horizontal):
    def __init__(self) -> None:
        super().__init__()
        self._label = Label(markup=False)
        self._input = Input(compact=True, select_on_focus=False, max_length=200)
        self._input.cursor_blink = False
        self._on_change: Callable[[str], None] | None = None
        self._on_close: Callable[[str | None], None] | None = None

    def compose(self) -> ComposeResult:
        yield self._label
        yield self._input

    @property
    def is_open(self) -> bool:
        return self._on_close is not None

    def ask(
        self,
        label: str,
        hint: str,
        on_close: Callable[[str | None], None],
        on_change: Callable[[str], None] | None = None,
    ) -> None:
        """`on_close` gets None if the user backs out."""
        self._on_close, self._on_change = on_close, on_change
        self._label.update(label)
        self._input.value, self._input.placeholder = "", hint
        self.display = True
        self.screen.set_focus(self._input)

    def take(self, event: events.Key) -> bool:
        """Apply a key at once, so that a burst such as "g2008<enter>2" keeps its order. Others go to the Input."""
        if event.key in ("enter", "escape") and (on_close := self._on_close):
            self._on_close = self._on_change = None
            self.screen.set_focus(None)
            self.display = False
            on_close(self._input.value if event.key == "enter" else None)
        elif event.key == "backspace":
            self._input.action_delete_left()
        elif event.is_printable and event.character:
            self._input.insert_text_at_cursor(event.character)
        else:
            return False
        return True

    def on_input_changed(self) -> None:
        if self._on_change:
            self._on_change(self._input.value)

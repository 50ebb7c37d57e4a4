"""What the dialogs share."""

from typing import TYPE_CHECKING, ClassVar, TypeVar, cast

from textual import events
from textual.binding import Binding, BindingType
from textual.screen import ModalScreen

from volcp_tui.ui.commands import COMMANDS

if TYPE_CHECKING:
    from volcp_tui.ui.app import VolcpApp

Result = TypeVar("Result")


class Dialog(ModalScreen[Result | None]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "close")]

    def on_key(self, event: events.Key) -> None:
        """Reached only by keys that no field has taken."""
        command = cast("VolcpApp", self.app).keymap.command_for(event)
        if command is COMMANDS["quit"]:
            self.app.exit()

    def close(self, result: Result | None = None) -> None:
        """Safe to call twice, as a double keystroke does."""
        if self.is_active:
            self.dismiss(result)

    def action_close(self) -> None:
        self.close()

"""What the dialogs share."""

from typing import ClassVar, TypeVar

from textual.binding import Binding, BindingType
from textual.screen import ModalScreen

Result = TypeVar("Result")


class Dialog(ModalScreen[Result | None]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "close"), Binding("q", "app.quit")]

    def close(self, result: Result | None = None) -> None:
        """Safe to call twice, as a double keystroke does."""
        if self.is_active:
            self.dismiss(result)

    def action_close(self) -> None:
        self.close()

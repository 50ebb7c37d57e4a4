"""What the dialogs share."""

from typing import ClassVar, TypeVar

from textual.binding import Binding, BindingType
from textual.screen import ModalScreen

Answer = TypeVar("Answer")


class Dialog(ModalScreen[Answer | None]):
    """Its answer is None if the user backs out."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "close")]

    def close(self, answer: Answer | None = None) -> None:
        """This is safe to call twice, as a double keystroke does."""
        if self.is_active:
            self.dismiss(answer)

    def action_close(self) -> None:
        self.close()

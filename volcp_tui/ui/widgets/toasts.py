"""Short messages, which take the footer's place for a while so that they cover nothing."""

from dataclasses import dataclass
from typing import Any

from textual.app import App
from textual.message import Message

from volcp_tui.support.text import printable
from volcp_tui.ui.state.status import Remark

BRIEF_SECONDS = 4
LONG_SECONDS = 10


@dataclass
class Told(Message):
    remark: Remark | None
    seconds: float = 0
    keeps_earlier: bool = False


def tell(app: App[Any], message: str, seconds: float = BRIEF_SECONDS) -> None:
    """Show a message in place of any earlier one."""
    app.post_message(Told(Remark(printable(message)), seconds))


def tell_error(app: App[Any], message: str) -> None:
    app.post_message(Told(Remark(printable(message), is_error=True), LONG_SECONDS))


def add_message(app: App[Any], message: str, is_error: bool) -> None:
    """Show a message below any earlier ones."""
    app.post_message(Told(Remark(printable(message), is_error), LONG_SECONDS, keeps_earlier=True))


def hush(app: App[Any]) -> None:
    app.post_message(Told(None))

"""Short messages that appear over the screen for a while."""

from typing import Any

from textual.app import App

from volcp_tui.text import printable

BRIEF_SECONDS = 4
LONG_SECONDS = 10


def tell(app: App[Any], message: str, seconds: float = BRIEF_SECONDS) -> None:
    """Show a message in place of any earlier one. It may hold names from files, so it is never read as markup."""
    app.clear_notifications()
    app.notify(printable(message), markup=False, timeout=seconds)


def tell_error(app: App[Any], message: str) -> None:
    app.clear_notifications()
    add_message(app, message, is_error=True)


def add_message(app: App[Any], message: str, is_error: bool) -> None:
    """Show a message beside any earlier ones."""
    app.notify(printable(message), severity="error" if is_error else "information", markup=False, timeout=LONG_SECONDS)

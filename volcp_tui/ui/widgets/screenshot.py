"""The screen as a picture."""

from typing import Any

from textual.app import App


def screen_as_svg(app: App[Any], title: str) -> str:
    """Some viewers drop leading spaces unless they are told not to."""
    return app.export_screenshot(title=title, simplify=True).replace("<svg ", '<svg xml:space="preserve" ', 1)

"""Volatility change-points, and clusters of the assets that changed together.

Start with `help(volcp_tui.Replay)`.
"""

from volcp_tui.version import VERSION as __version__

# This module imports nothing else until it is asked to, so that a launch is at once in `main`, which handles Ctrl+C.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from volcp_tui.api.replay import Replay
    from volcp_tui.api.risk import Risk
    from volcp_tui.api.snapshot import Snapshot
    from volcp_tui.errors import InputError

__all__ = ["InputError", "Replay", "Risk", "Snapshot", "__version__"]

_HOMES = {
    "InputError": "volcp_tui.errors",
    "Replay": "volcp_tui.api.replay",
    "Risk": "volcp_tui.api.risk",
    "Snapshot": "volcp_tui.api.snapshot",
}


def __getattr__(name: str) -> object:
    from importlib import import_module

    if name in _HOMES:
        return getattr(import_module(_HOMES[name]), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})

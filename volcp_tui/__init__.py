"""Volatility change-points, and clusters of the assets that changed together."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from volcp_tui.errors import InputError

if TYPE_CHECKING:
    from volcp_tui.replay.api import Replay
    from volcp_tui.replay.snapshot import Snapshot

__version__ = "1.0.0"
__all__ = ["InputError", "Replay", "Snapshot", "__version__"]

# Imported on first use, so that `volcp --help` and the app's first paint do not wait for NumPy.
_LAZY = {"Replay": "volcp_tui.replay.api", "Snapshot": "volcp_tui.replay.snapshot"}


def __getattr__(name: str) -> Any:
    if name in _LAZY:
        return getattr(import_module(_LAZY[name]), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

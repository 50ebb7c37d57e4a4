"""What the bars show, as plain values, since they are drawn before the engine is imported."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass

from volcp_tui.ui.prompt import Prompt


@dataclass
class Status:
    title: str
    is_following: bool
    is_stale: bool = False
    view: str = "overview"
    stage: str = "Starting"
    done: int = 0
    total: int = 0
    date: dt.date | None = None
    row: int = 0
    rows: int = 0
    years: tuple[int, int] = (0, 0)
    shares: Sequence[float] = ()
    event_share: float = 1.0
    active: int = 0
    tickers: int = 0
    notes: int = 0
    has_seen_future: bool = False
    speed: int = 10
    is_playing: bool = False
    shows_speed: bool = False
    prompt: Prompt | None = None

"""What the workers tell the screen."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from textual.message import Message

from volcp_tui.settings.values import Settings

if TYPE_CHECKING:
    from volcp_tui.replay.fitting import Calibration
    from volcp_tui.replay.market import Market


@dataclass
class Working(Message):
    """An empty stage means that the work is over."""

    stage: str
    done: int = 0
    total: int = 0


@dataclass
class MarketReady(Message):
    market: "Market"
    settings: Settings
    news: str = ""


@dataclass
class FilesChecked(Message):
    remark: str
    is_stale: bool


@dataclass
class PriorFitted(Message):
    calibration: "Calibration"


@dataclass
class FrameReady(Message):
    """Only a nudge. The screen takes the newest frame, so a backlog of these costs nothing."""


@dataclass
class Trouble(Message):
    error: Exception

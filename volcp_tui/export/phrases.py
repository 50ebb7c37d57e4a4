"""The words that several commands' tables share."""

import math
from collections.abc import Mapping
from typing import Any

from volcp_tui.display.wording import vol_name, vol_text
from volcp_tui.settings.values import Settings


def model_remark(settings: Settings) -> str:
    """The end of a title, which names the model unless it is the default."""
    description = settings.describe()
    return "" if description == Settings().describe() else f" ({description})"


def vol_headings(settings: Settings) -> tuple[str, str]:
    heading = vol_name(settings.model.relative, is_brief=True).capitalize()
    return f"{heading} before", heading


def vols_of(record: Mapping[str, Any]) -> list[float]:
    """Before and now, with NaN for one that is missing."""
    return [math.nan if record[name] is None else record[name] for name in ("vol_before", "vol")]


def vol_cells(record: Mapping[str, Any]) -> list[str]:
    return [vol_text(vol, record["is_level"]) for vol in vols_of(record)]

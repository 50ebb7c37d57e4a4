"""Files for --config: the settings in force, or a fitted prior."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import tomlkit

from volcp_tui.settings.options import OPTIONS, Topic, analysis_values, model_values, names_under
from volcp_tui.settings.values import Settings
from volcp_tui.support.signatures import CALIBRATION_START

if TYPE_CHECKING:  # SciPy's optimisers are slow to import
    from volcp_tui.replay.evaluation.fitting import Calibration

_OPENING = "# Use it with: volcp COMMAND PATH --config THIS_FILE\n"
_SCORE_START = "Log score on that data"
_AGE_START = "Median regime age"


def settings_text(settings: Settings, watched: Sequence[str]) -> str:
    """Defaults are spelt out too, since the file is laid over a folder's own. The date is left to each run."""
    values = analysis_values(settings)
    values |= {name: _as_written(OPTIONS[name].value_in(settings)) for name in names_under(Topic.READING)}
    values["watch"] = list(watched) or None
    values["holdings"] = _as_written(settings.holdings and settings.holdings.file)
    values["currency"] = settings.currency
    return _OPENING + tomlkit.dumps({name: value for name, value in values.items() if value is not None})


def _as_written(value: Any) -> Any:
    if isinstance(value, Path):
        return str(value.absolute())
    return list(value) if isinstance(value, tuple) else value


def calibration_summary(calibration: "Calibration") -> list[str]:
    before, after = calibration.before, calibration.after
    return [
        f"{CALIBRATION_START}{', '.join(calibration.fitted)} to the data up to {calibration.settings.fitted_until}.",
        f"{_SCORE_START}: {before.log_score:.4f} before, {after.log_score:.4f} after.",
        f"{_AGE_START}: {before.median_age:g} days before, {after.median_age:g} after.",
    ]


def calibration_text(calibration: "Calibration", earlier: str = "") -> str:
    """The settings file. It keeps the other keys and the comments of `earlier`, the text of the file it replaces."""
    document = tomlkit.parse(_without_summary(earlier))
    for name, value in model_values(calibration.settings).items():
        flag_spelling = name.replace("_", "-")
        if flag_spelling != name:
            document.pop(flag_spelling, None)
        document[name] = value
    summary = "".join(f"# {line}\n" for line in calibration_summary(calibration))
    return summary + tomlkit.dumps(document)


def _without_summary(text: str) -> str:
    lines = text.splitlines(keepends=True)
    starts = (f"# {CALIBRATION_START}", f"# {_SCORE_START}", f"# {_AGE_START}")
    for first in range(len(lines) - len(starts) + 1):
        if all(map(str.startswith, lines[first : first + len(starts)], starts)):
            return "".join(lines[:first] + lines[first + len(starts) :])
    return text

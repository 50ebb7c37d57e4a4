"""Where the user left off in one folder of prices, and the file that remembers it."""

import datetime as dt
import hashlib
import json
import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from platformdirs import user_state_path

from volcp_tui.errors import cause
from volcp_tui.settings.text_files import read_settings_text
from volcp_tui.settings.values import ModelName, Preset

PLACE_SCHEMA = 1

_NEWEST = "newest"
_DIGEST_LENGTH = 16


@dataclass(frozen=True)
class Place:
    """Whatever is None is left to the settings."""

    model: ModelName | None = None
    model_in_files: ModelName | None = None
    """What the settings files said then. If they have been edited since, they win."""
    preset: Preset | None = None
    """What the settings amounted to, if anything."""
    view: str | None = None
    selected: str | None = None
    date: dt.date | None = None
    """`date.max` stands for the newest date, whichever that will be."""
    only_watched: bool | None = None
    stars: Mapping[str, bool] = field(default_factory=dict)
    """The tickers that were added to the settings' watchlist, or taken off it."""


class UnreadablePlace(Exception):
    pass


class _LaterFormat(UnreadablePlace):
    pass


class PlaceFile:
    def __init__(self, paths: Sequence[Path]) -> None:
        self._folders = sorted(os.path.realpath(path) for path in paths)
        digest = hashlib.sha256(os.fsencode("\0".join(self._folders))).hexdigest()[:_DIGEST_LENGTH]
        self.path = user_state_path("volcp", appauthor=False) / "places" / f"{digest}.json"

    def read(self) -> Place:
        if not os.path.isfile(self.path):
            return Place()
        try:
            return _place_in(json.loads(read_settings_text(self.path)))
        except (ValueError, TypeError, RecursionError) as error:
            raise UnreadablePlace(cause(error).removeprefix(f"{self.path}: ")) from None

    def write(self, place: Place, new_stars: Mapping[str, bool | None]) -> None:
        """The stars are laid over those in the file, which another window may have added to."""
        from volcp_tui.export.files import write_whole  # the first paint need not wait for it

        stars: dict[str, bool | None] = {}
        try:
            stars |= self.read().stars
        except _LaterFormat:
            return
        except UnreadablePlace:
            with suppress(OSError):  # its watchlist may yet be rescued by hand
                self.path.replace(self.path.with_suffix(".damaged"))
        kept = {ticker: is_on for ticker, is_on in (stars | dict(new_stars)).items() if is_on is not None}
        self.path.parent.mkdir(parents=True, exist_ok=True)
        content = {"schema": PLACE_SCHEMA, "paths": self._folders, **_content_of(replace(place, stars=kept))}
        with write_whole(self.path) as stream:
            json.dump(content, stream)


def _content_of(place: Place) -> dict[str, Any]:
    date = _NEWEST if place.date == dt.date.max else place.date and place.date.isoformat()
    return vars(place) | {"date": date}


def _place_in(content: Any) -> Place:
    if not isinstance(content, dict) or type(content.get("schema")) is not int:
        raise ValueError("it has no format version")
    if content["schema"] > PLACE_SCHEMA:
        raise _LaterFormat("a later version of volcp wrote it")

    def value(key: str, kind: type) -> Any:
        if not isinstance(content.get(key), kind | None):
            raise ValueError(f"'{key}' is malformed")
        return content.get(key)

    return Place(
        model=_model_named(value("model", str)),
        model_in_files=_model_named(value("model_in_files", str)),
        preset=Preset(content["preset"]) if value("preset", str) else None,
        view=value("view", str),
        selected=value("selected", str),
        date=_date_in(value("date", str)),
        only_watched=value("only_watched", bool),
        stars={ticker: bool(is_on) for ticker, is_on in (value("stars", dict) or {}).items()},
    )


def _model_named(name: str | None) -> ModelName | None:
    return ModelName(name) if name else None


def _date_in(text: str | None) -> dt.date | None:
    if text == _NEWEST:
        return dt.date.max
    return dt.date.fromisoformat(text) if text else None

"""What the app is started with."""

import os
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Self

from volcp_tui.settings.files import resolve
from volcp_tui.settings.options import Topic, names_under, override
from volcp_tui.settings.values import Settings
from volcp_tui.support.text import printable
from volcp_tui.ui.place import Place, PlaceFile, UnreadablePlace

_LONGEST_TITLE = 20


@dataclass(frozen=True)
class Launch:
    paths: list[Path]
    settings: Settings
    """Those of the files and the flags."""
    is_sample: bool = False
    follow: bool = False
    ascii: bool = False
    is_cached: bool = False
    place: Place = field(default_factory=Place)
    """Where to open."""
    place_file: PlaceFile | None = None
    """Without one, nothing is remembered."""
    warning: str = ""
    is_first_visit: bool = False

    @property
    def title(self) -> str:
        """The name of the first path, and how many more there are."""
        if self.is_sample:
            return "sample"
        first, *others = self.paths
        name = printable(first.resolve().name)[:_LONGEST_TITLE]
        return f"{name} +{len(others)}" if others else name

    @property
    def opening_settings(self) -> Settings:
        place = self.place
        if place.model in (None, self.settings.model.name):
            return self.settings
        return override(self.settings, {"preset": place.preset} if place.preset else {"model": place.model})

    def remembering(self, given: Collection[str], is_fresh: bool) -> Self:
        """Open where the user left off, except as the settings named in `given` say otherwise."""
        place_file = PlaceFile(self.paths)
        warning = ""
        try:
            place = Place() if is_fresh else place_file.read()
        except UnreadablePlace as error:
            place = Place()
            warning = f"Starting afresh, since {place_file.path} cannot be read: {error}"

        is_first_visit = not os.path.isfile(place_file.path)
        model_in_files = resolve(self.paths, None, {}).model.name
        is_model_given = any(name in given for name in names_under(Topic.PRESET, Topic.MODEL) if name != "relative")
        if is_model_given or place.model_in_files != model_in_files:
            place = replace(place, model=None, model_in_files=model_in_files)
        if any(name in given for name in names_under(Topic.CLUSTERING)):
            place = replace(place, preset=None)
        if "date" in given:
            place = replace(place, date=None)
        if "watch" in given or "holdings" in given:
            place = replace(place, stars={}, only_watched=None)
        return replace(self, place=place, place_file=place_file, warning=warning, is_first_visit=is_first_visit)

"""What the app is started with."""

from dataclasses import dataclass
from pathlib import Path

from volcp_tui.settings.values import Settings
from volcp_tui.text import printable

_LONGEST_TITLE = 20


@dataclass(frozen=True)
class Launch:
    paths: list[Path]
    settings: Settings
    is_sample: bool = False
    follow: bool = False
    ascii: bool = False

    @property
    def title(self) -> str:
        """The name of the first path, and how many more there are."""
        if self.is_sample:
            return "sample"
        first, *others = self.paths
        name = printable(first.resolve().name)[:_LONGEST_TITLE]
        return f"{name} +{len(others)}" if others else name

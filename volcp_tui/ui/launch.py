"""What the app is started with."""

from dataclasses import dataclass
from pathlib import Path

from volcp_tui.settings.values import Settings
from volcp_tui.text import printable


@dataclass(frozen=True)
class Launch:
    paths: list[Path]
    settings: Settings
    is_sample: bool = False
    follow: bool = False
    ascii: bool = False

    @property
    def title(self) -> str:
        more = f" +{len(self.paths) - 1}" if len(self.paths) > 1 else ""
        return "sample" if self.is_sample else printable(self.paths[0].resolve().name)[:20] + more

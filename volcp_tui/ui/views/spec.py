"""What a view declares of itself."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum, Flag, auto
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

if TYPE_CHECKING:
    from volcp_tui.ui.views.base import View

OwnView = TypeVar("OwnView", bound="View")


class KeyGroup(Enum):
    """The headings under which the help lists keys."""

    TIME = "moving in time"
    SELECT = "selecting"
    DISPLAY = "changing what is shown"
    APP = "settings and files"
    VIEWS = "switching views"


class Feature(Flag):
    """Sets of shared commands that only some views offer."""

    NONE = 0
    CLUSTERS = auto()
    COLUMNS = auto()
    FILTER = auto()
    NEXT_PANEL = auto()
    PICK = auto()
    ZOOM = auto()


class Hint(NamedTuple):
    """What a footer offers: a label, shown after the first key of each of its commands."""

    label: str
    commands: tuple[str, ...]


@dataclass(frozen=True)
class ViewCommand(Generic[OwnView]):
    """A command that only one view has. The fields are those of `actions.command.Command`."""

    name: str
    keys: tuple[str, ...]
    title: str
    group: KeyGroup
    run: Callable[[OwnView], None]


@dataclass(frozen=True, kw_only=True)
class ViewSpec(Generic[OwnView]):
    name: str
    """The text of its tab. The command that opens it is `show_` and this name."""
    key: str
    features: Feature
    footer: tuple[Hint, ...]
    """The most useful come first, since a narrow footer drops from the end."""
    help: Callable[[], Mapping[str, str]]
    """Gives each term that the view shows, with its meaning."""
    commands: tuple[ViewCommand[OwnView], ...] = ()

    @property
    def full_name(self) -> str:
        return self.name if self.name.endswith("view") else f"{self.name} view"

    @property
    def show_command(self) -> str:
        return f"show_{self.name}"

"""What a command is."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol

from volcp_tui.ui.views.spec import Feature, KeyGroup, ViewSpec

if TYPE_CHECKING:
    from volcp_tui.ui.actions.controller import Controller


class AppControls(Protocol):
    """What the app can do even before there are prices."""

    def exit(self) -> None: ...
    def show_help(self) -> None: ...
    def switch_light_and_dark(self) -> None: ...
    def action_command_palette(self) -> None: ...


@dataclass(frozen=True)
class _Described:
    name: str
    """Its name in keys.toml."""
    keys: tuple[str, ...]
    """Its keys, unless the user remaps them."""
    title: str
    """Its line in the help and the command palette."""
    group: KeyGroup


@dataclass(frozen=True)
class AppCommand(_Described):
    """A command that works in every view, and while the prices are still loading."""

    run: Callable[[AppControls], None]


@dataclass(frozen=True)
class MarketCommand(_Described):
    """A command that needs prices on the screen. The screen is brought up to date after it has run."""

    run: Callable[[Controller], None]
    needs: Feature = Feature.NONE
    """Only views with this feature offer it."""
    only_in: str | None = None
    """The name of the view whose own command it is."""
    must_wait: Callable[[Controller], bool] = lambda controller: False
    """While this is true, the command and all keys after it are held back."""

    def is_offered_in(self, view: ViewSpec[Any]) -> bool:
        return self.needs in view.features and self.only_in in (None, view.name)


Command = AppCommand | MarketCommand

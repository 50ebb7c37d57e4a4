"""The tabs and the footer's hints, with the keys that the user has for them."""

from volcp_tui.ui.actions.table import Keymap
from volcp_tui.ui.state.status import KeyHint
from volcp_tui.ui.views import hints
from volcp_tui.ui.views.hints import Hint
from volcp_tui.ui.views.registry import VIEWS

_PALETTE = Hint("commands", ("palette",))
_FIXED = (Hint("help", ("help",)), Hint("quit", ("quit",)))


def tabs(keymap: Keymap) -> list[KeyHint]:
    return [KeyHint(keymap.key_for(view.show_command), view.name) for view in VIEWS.values()]


def fixed_hints(keymap: Keymap) -> list[KeyHint]:
    return [_with_keys(hint, keymap) for hint in _FIXED]


def view_hints(view_name: str, keymap: Keymap, is_playing: bool, cluster_noun: str) -> list[KeyHint]:
    footer = [*VIEWS[view_name].footer, _PALETTE]
    if is_playing:
        footer = [hint._replace(label="pause") if hint is hints.PLAY else hint for hint in footer]
    offered = [_with_keys(hint, keymap) for hint in footer]
    return [KeyHint(hint.keys, hint.label.replace("cluster", cluster_noun)) for hint in offered]


def _with_keys(hint: Hint, keymap: Keymap) -> KeyHint:
    if hint is hints.VIEWS:
        all_tabs = tabs(keymap)
        return KeyHint(f"{all_tabs[0].keys}-{all_tabs[-1].keys}", hint.label)
    return KeyHint("".join(map(keymap.key_for, hint.commands)), hint.label)

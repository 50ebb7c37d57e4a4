"""Mistakes that a new command or view could bring, and that the types cannot catch."""

from collections import Counter

import pytest

from volcp_tui.ui.actions.command import AppCommand
from volcp_tui.ui.actions.table import COMMANDS
from volcp_tui.ui.views.registry import VIEWS


def test_no_two_commands_share_a_default_key():
    uses = Counter(key for command in COMMANDS.values() for key in command.keys)
    assert [key for key, count in uses.items() if count > 1] == []


@pytest.mark.parametrize("view", VIEWS.values(), ids=VIEWS)
def test_a_footer_names_only_commands_that_its_view_offers(view):
    commands = [COMMANDS[name] for hint in view.footer for name in hint.commands]
    assert commands
    assert all(isinstance(command, AppCommand) or command.is_offered_in(view) for command in commands)

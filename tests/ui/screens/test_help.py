import pytest

from tests.support.app import running
from volcp_tui.ui.actions.table import COMMANDS


@pytest.mark.slow
async def test_help_and_the_palette(folder):
    async with running(folder, size=(120, 100)) as user:
        await user.press("?")
        assert all(command.title in user.text for command in COMMANDS.values())
        await user.press("escape", ":", *"reverse the sort")
        await user.until(lambda: "Reverse the sort" in user.text and "Quit" not in user.text)
        await user.press("enter")
        await user.until(lambda: user.state.sorting.is_reversed)

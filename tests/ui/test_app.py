import random

import pytest

from tests.support.app import running
from volcp_tui.support import bugs
from volcp_tui.ui.actions.table import COMMANDS
from volcp_tui.ui.views.registry import VIEWS


@pytest.mark.slow
async def test_ascii_and_no_colour(monkeypatch):
    monkeypatch.setenv("NO_COLOR", "1")
    async with running(ascii=True) as user:
        for keys in [*"12345678", ["?"], ["escape", "p"], ["escape", ":"]]:
            await user.press(*keys)
            assert user.text.isascii()
            colours = {
                colour
                for strip in user.strips
                for _, style, _ in strip
                if style
                for colour in (style.color, style.bgcolor)
            }
            assert all(colour is None or colour.is_default for colour in colours)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.slow
async def test_random_keys_clicks_and_sizes_raise_nothing(tmp_path, monkeypatch, seed):
    monkeypatch.chdir(tmp_path)
    rng = random.Random(seed)
    commands = [command for name, command in COMMANDS.items() if name not in ("quit", "palette")]
    keys = [key.replace("space", " ") for command in commands for key in command.keys]
    keys += ["escape"] * 8 + [view.key for view in VIEWS.values()] * 2
    async with running(wait=False, fresh=False) as user:
        for step in range(300):
            user.burst(rng.choice(keys))
            if step % 12 == 0:
                await user.pilot.resize_terminal(
                    rng.choice([1, 9, 20, 37, 60, 80, 121, 200]), rng.choice([1, 4, 7, 15, 24, 40])
                )
            if step % 20 == 0:
                await user.pilot.click(offset=(rng.randrange(user.app.size.width), rng.randrange(user.app.size.height)))
            await (user.until(lambda: user.app.main_screen.controller) if step == 30 else user.pilot.pause(0))
        assert user.app.is_running
    assert not bugs.log_path().exists(), bugs.log_path().read_text()

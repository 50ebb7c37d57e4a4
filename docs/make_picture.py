"""Remake the README's picture from the real app: python docs/make_picture.py"""

import asyncio
import os
import re
import tempfile
from pathlib import Path

from volcp_tui.settings.files import resolve, sample_directory
from volcp_tui.ui.actions.exporting import screen_as_svg
from volcp_tui.ui.app import VolcpApp
from volcp_tui.ui.launch import Launch


async def take_picture() -> str:
    paths = [sample_directory()]
    settings = {"date": "2008-10-21", "preset": "analyst", "holdings": Path(__file__).with_name("book.csv")}
    app = VolcpApp(Launch(paths, resolve(paths, None, settings), is_sample=True))
    async with app.run_test(size=(140, 38)) as pilot:
        while app.main_screen.controller is None:
            await pilot.pause(0.1)
        await pilot.press("W", *"/aud", "enter", "escape")
        await pilot.pause(2)
        return screen_as_svg(app, "volcp")


with tempfile.TemporaryDirectory() as config:
    os.environ.pop("NO_COLOR", None)
    os.environ.update(XDG_CONFIG_HOME=config, COLORTERM="truecolor")
    picture = asyncio.run(take_picture())
# An embedded picture may not fetch a web font, so it names common ones instead.
picture = re.sub(r"@font-face \{.*?\}", "", picture, flags=re.DOTALL).replace("Fira Code", "DejaVu Sans Mono, Menlo")
Path(__file__).with_name("overview.svg").write_text(picture, encoding="utf-8")

import json
import sys
import threading

import pandas as pd
import pytest

from tests.support.app import running
from tests.support.report import Page
from volcp_tui.report import page


@pytest.mark.slow
async def test_exports_say_where_they_went_and_overwrite_nothing(folder, monkeypatch):
    monkeypatch.chdir(folder)
    async with running(folder) as user:
        for key, name in (
            ("j", "snapshot-2021-07-13.json"),
            ("c", "snapshot-2021-07-13.csv"),
            ("c", "snapshot-2021-07-13-2.csv"),
            ("s", "overview-2021-07-13.svg"),
        ):
            await user.press("e", key)
            await user.until(lambda name=name: f"Saved {folder / f'volcp-{name}'}" in user.messages)
        await user.press("r")
        assert "no file has changed" in user.messages
    assert len(json.loads((folder / "volcp-snapshot-2021-07-13.json").read_text())["tickers"]) == 12
    assert len(pd.read_csv(folder / "volcp-snapshot-2021-07-13.csv")) == 12
    assert "Saved" not in (picture := (folder / "volcp-overview-2021-07-13.svg").read_text())
    assert "B02" in picture


async def test_copying_claims_only_to_have_asked_and_offers_a_file_instead(folder, monkeypatch):
    monkeypatch.chdir(folder)
    async with running(folder, clusters=3) as user:
        await user.press(*"/b01", "enter", "c")
        assert user.app.clipboard == "B00,B01,B02,B03"
        assert user.messages.startswith("Asked the terminal to copy 4 tickers")
        assert "press e then t" in user.messages
        await user.press("e", "t")
        await user.until(lambda: "Saved" in user.messages)
        assert (folder / "volcp-tickers-2021-07-13.txt").read_text() == "B00,B01,B02,B03\n"
        await user.press("r")
        assert "no file has changed" in user.messages


@pytest.mark.slow
async def test_the_report_is_of_the_date_shown_and_keys_work_while_it_is_made(folder, monkeypatch):
    monkeypatch.chdir(folder)
    may_go_on = threading.Event()
    report_text = page.report_text

    def held_back(subject):
        assert may_go_on.wait(60)
        return report_text(subject)

    monkeypatch.setattr(page, "report_text", held_back)
    async with running(folder) as user:
        await user.press("left", "e", "r")
        await user.until(lambda: "Making the report for 2021-07-12" in user.messages)
        await user.press("left")
        assert str(user.date) == "2021-07-09"
        may_go_on.set()
        await user.until(lambda: "Saved" in user.messages)
    saved = Page((folder / "volcp-report-2021-07-12.html").read_text(encoding="utf-8"))
    assert "Mon 2021-07-12 prices · 12 active tickers" in saved.text("header")


async def test_without_the_extra_the_report_gives_the_install_line(folder, monkeypatch):
    monkeypatch.chdir(folder)
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    async with running(folder) as user:
        await user.press("e", "r")
        await user.until(lambda: "pip install matplotlib jinja2" in user.messages)
    assert list(folder.glob("*.html")) == []

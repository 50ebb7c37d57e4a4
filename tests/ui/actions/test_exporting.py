import json

import pandas as pd

from tests.support.app import running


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

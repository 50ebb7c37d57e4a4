import pytest

from tests.support.app import assert_shows, running
from tests.support.cli import volcp
from tests.support.prices import write_files
from volcp_tui import Replay


@pytest.mark.slow
async def test_the_cut_and_the_form_change_the_result(folder, prices):
    async with running(folder) as user:
        await user.press(",", ",", ",")
        assert_shows(user, Replay.from_prices(prices, cut=7))
        await user.press("p", "down", "x", "enter")
        assert "b: 'x' is not a number" in user.text
        await user.press("backspace", *"1e-5", "enter")
        assert_shows(user, Replay.from_prices(prices, cut=7, b=1e-5))


@pytest.mark.slow
async def test_a_prior_fitted_in_the_form_is_flagged_on_earlier_dates(folder):
    async with running(folder) as user:
        await user.press("p", *["down"] * 4, *"0.003")
        await user.pilot.click("#fit")
        await user.until(lambda: user.shown.settings.fitted_until)
        await user.rest()
        assert user.shown.market.model.hazard == 0.003
        assert "seen the future" not in user.text
        await user.press("left")
        assert "prior has seen the future" in user.text


@pytest.mark.slow
async def test_a_bad_value_takes_the_focus_back_to_its_field(folder):
    async with running(folder) as user:
        await user.press("p", "down", "x", "down", "down", "enter")
        assert user.app.focused.name == "b"


async def test_the_quit_key_is_typed_into_a_field_but_quits_from_a_button(folder):
    async with running(folder) as user:
        await user.press("p", "q")
        assert user.app.focused.value == "q"
        await user.press("up")
        await user.pilot.press("q")
        assert user.app.return_code == 0


@pytest.mark.slow
async def test_the_saved_file_makes_a_command_give_what_the_screen_shows(tmp_path, folder, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_files(tmp_path, {"prices/volcp.toml": "clusters = 2\nhazard = 0.3", "names.csv": "ticker,name\nA00,First\n"})
    async with running(folder, labels="names.csv", cut=30, watch="A00,C01") as user:
        await user.press("m", "R", ".", ",", "p", *"0.4")
        await user.pilot.click("#save")
        await user.until(lambda: "volcp-settings.toml" in user.messages)
        await user.rest()
        monkeypatch.chdir(folder)
        found = volcp("snapshot", folder, "--config", tmp_path / "volcp-settings.toml", "--format", "json").json
        assert [found["settings"][name] for name in ("model", "relative", "change_size", "cut")] == [
            "robust",
            True,
            0.4,
            21,
        ]
        positions = [user.shown.section.positions[name] for name in ("A00", "C01")]
        assert [ticker["vol"] for ticker in found["tickers"]] == user.shown.section.vols[positions].tolist()
        assert [ticker["cluster"] for ticker in found["tickers"]] == user.shown.clustering.ids[positions].tolist()

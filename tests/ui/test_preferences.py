import pytest

from tests.support.app import running
from volcp_tui import InputError


@pytest.mark.slow
async def test_keys_can_be_remapped_and_the_theme_is_remembered(folder, config_home):
    config_home.mkdir()
    (config_home / "keys.toml").write_text('previous_day = ["s", "f5"]')
    async with running(folder) as user:
        await user.press("s", "f5", "left", "t")
        assert (user.date, user.state.sorting.column.heading) == ("2021-07-09", "News")
        assert "s→ day" in user.text
    async with running(folder) as user:
        assert user.app.theme == "volcp-light"


async def test_a_bad_keys_file_is_named(folder, config_home):
    config_home.mkdir()
    (config_home / "keys.toml").write_text('next_dya = "x"')
    with pytest.raises(InputError, match=r"keys\.toml: unknown action 'next_dya'; did you mean next_day"):
        async with running(folder):
            pass

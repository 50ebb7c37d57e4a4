from tests.support.app import running
from volcp_tui.ui.widgets.footer import clear_toasts, show_toast


async def test_a_message_covers_nothing_but_the_footer_and_a_long_one_makes_its_own_room():
    async with running(size=(80, 24)) as user:
        await user.press("4")
        before = user.text.splitlines()
        show_toast(user.app, "[red]short[/]")
        await user.rest()
        assert user.text.splitlines() == [*before[:-1], " ▶ [red]short[/]"]
        show_toast(user.app, "word " * 40)
        await user.rest()
        assert (user.text.count("word"), "252    504    days" in user.text) == (40, True)
        clear_toasts(user.app)
        await user.rest()
        assert user.text.splitlines() == before


async def test_a_warning_at_launch_leaves_the_keys_in_sight(folder):
    (folder / "bad.csv").write_text("no prices here")
    async with running(folder, size=(80, 24)) as user:
        assert "bad.csv" in user.text
        assert "q quit" in user.text.splitlines()[-1]

"""A bug is logged with its traceback wherever it strikes, and the user is told where the log is."""

import sys

import pytest

from tests.support.app import running
from tests.support.terminal import Terminal, assert_restored
from volcp_tui.export import documents
from volcp_tui.prices.loader import Loader
from volcp_tui.replay.clusters.clustering import Clustering
from volcp_tui.replay.tickers.history import History
from volcp_tui.replay.tickers.point_in_time import CrossSection
from volcp_tui.support import bugs

APP_WITH_A_BUG = """
import sys
from importlib import import_module
from volcp_tui.cli.main import main

def planted_bug(*args, **options):
    raise ZeroDivisionError("planted")

setattr(getattr(import_module({module!r}), {holder!r}), {method!r}, planted_bug)
sys.exit(main())
"""


def planted_bug(*args, **options):
    raise ZeroDivisionError("planted")


def app_with_a_bug(module, holder, method, env=None):
    code = APP_WITH_A_BUG.format(module=module, holder=holder, method=method)
    return Terminal([sys.executable, "-c", code], env=env)


def assert_reported(message):
    assert "ZeroDivisionError: planted" in message
    assert str(bugs.log_path()) in message
    assert "in planted_bug" in bugs.log_path().read_text()


@pytest.mark.parametrize(
    ("holder", "name", "keys"),
    [
        (Loader, "refresh", ["r"]),
        (CrossSection, "__init__", ["left"]),
        (Clustering, "__init__", [","]),
        (History, "__init__", ["2", "down"]),
        (documents, "write_document", ["e", "c"]),
    ],
    ids=["data", "regimes", "clusters", "history", "export"],
)
@pytest.mark.many_cases
async def test_a_bug_in_a_worker_is_logged_and_the_app_goes_on(folder, monkeypatch, holder, name, keys):
    monkeypatch.chdir(folder.parent)
    async with running(folder) as user:
        monkeypatch.setattr(holder, name, planted_bug)
        await user.press(*keys)
        await user.until(lambda: "planted" in user.messages)
        assert_reported(user.messages)
        await user.press("6")
        assert "12 series" in user.text


def test_a_bug_while_loading_ends_in_one_line_and_stays_off_the_screen_when_debugging():
    with app_with_a_bug("volcp_tui.prices.loader", "Loader", "load", {"VOLCP_DEBUG": "1"}) as terminal:
        assert terminal.exit_code(120) == 1
        assert_restored(terminal)
        assert_reported(terminal.output.decode().splitlines()[-1])


@pytest.mark.parametrize("debug", ["", "1"])
@pytest.mark.slow
def test_a_bug_on_the_main_thread_ends_in_one_line_with_the_terminal_restored(debug):
    with app_with_a_bug("volcp_tui.ui.views.map", "MapPicture", "readout", {"VOLCP_DEBUG": debug}) as terminal:
        terminal.wait_for("clusters")
        terminal.send("4")
        assert terminal.exit_code() == 1
        assert_restored(terminal, has_traceback=bool(debug))
        assert_reported(terminal.output.decode().splitlines()[-1])

"""The terminal closes under the app, with a SIGHUP or without one."""

import json
import signal
import sys

import pytest

from tests.support.terminal import LEFT, Terminal
from volcp_tui.support import bugs
from volcp_tui.ui.place import PlaceFile

termios = pytest.importorskip("termios")
pytestmark = pytest.mark.slow

HUNG_UP = 128 + signal.SIGHUP
SAVE_ONLY_ON_THE_WAY_OUT = """
from volcp_tui.ui.workers import place_keeper
place_keeper._KEY_REST_SECONDS = 1000
"""
EXPORT_OUTLASTS_THE_DEADLINE = """
import os, time
from volcp_tui.export import documents
from volcp_tui.ui import terminal
def write_slowly(stream, **_):
    os.write(2, b"under way")
    time.sleep(terminal._SECONDS_TO_RESTORE_THE_TERMINAL + 1)
    stream.write("whole")
documents.write_document = write_slowly
"""

either_way = pytest.mark.parametrize("sends_sighup", [True, False], ids=["SIGHUP", "silent"])


def app(*words, patch="", **options):
    code = f"{patch}\nfrom volcp_tui.cli.main import main\nmain()"
    return Terminal([sys.executable, "-c", code, *words], **options)


def assert_ends_on_hang_up(terminal):
    terminal.hang_up()
    assert terminal.exit_code() == HUNG_UP
    assert not bugs.log_path().exists()


@either_way
def test_the_last_move_is_saved(folder, prices, sends_sighup):
    day_before_last = str(prices.index[-2].date())
    with app(folder, patch=SAVE_ONLY_ON_THE_WAY_OUT, sends_sighup=sends_sighup) as terminal:
        terminal.wait_for("% changed")
        terminal.send(LEFT)
        terminal.wait_for(day_before_last)
        assert_ends_on_hang_up(terminal)
    assert json.loads(PlaceFile([folder]).path.read_text())["date"] == day_before_last


@either_way
def test_it_ends_and_saves_while_playing(folder, prices, sends_sighup):
    start = prices.index[50].date()
    with app(folder, "--date", start, patch=SAVE_ONLY_ON_THE_WAY_OUT, sends_sighup=sends_sighup) as terminal:
        terminal.wait_for(str(start))
        terminal.settle()
        terminal.send(" ")
        terminal.wait_for("pause")
        assert_ends_on_hang_up(terminal)
    assert PlaceFile([folder]).read().date >= start


@either_way
def test_it_ends_while_compiling(tmp_path, sends_sighup):
    with app(env={"NUMBA_CACHE_DIR": str(tmp_path)}, sends_sighup=sends_sighup) as terminal:
        terminal.wait_for("Compiling")
        assert_ends_on_hang_up(terminal)


@either_way
def test_an_export_is_finished(folder, tmp_path, sends_sighup):
    with app(folder, patch=EXPORT_OUTLASTS_THE_DEADLINE, cwd=tmp_path, sends_sighup=sends_sighup) as terminal:
        terminal.wait_for("% changed")
        terminal.settle()
        terminal.send("e")
        terminal.wait_for("Snapshot as CSV")
        terminal.send("c")
        terminal.wait_for_bytes(b"under way")
        assert_ends_on_hang_up(terminal)
    assert [path.read_text() for path in tmp_path.glob("volcp-*")] == ["whole"]


def test_sighup_ends_it_though_the_terminal_takes_no_output(folder):
    with app(folder, patch=SAVE_ONLY_ON_THE_WAY_OUT) as terminal:
        terminal.wait_for("% changed")
        termios.tcflow(terminal.slave, termios.TCOOFF)
        terminal.process.send_signal(signal.SIGHUP)
        assert terminal.exit_code() == HUNG_UP
    assert PlaceFile([folder]).path.exists()

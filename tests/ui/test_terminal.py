"""The app as a real process in a real pseudo-terminal."""

import os
import signal
import subprocess
import sys

import pytest

from tests.support.platforms import linux_only
from tests.support.terminal import RIGHT, VOLCP, Terminal, assert_restored


@pytest.mark.slow
def test_keys_add_up_idling_is_silent_and_q_restores_the_terminal(sample):
    with Terminal(VOLCP) as terminal:
        terminal.wait_for("Fri 2008-09-12")
        terminal.send(RIGHT * 100)
        terminal.wait_for(f"to {sample.dates[sample.dates.get_loc('2008-09-12') + 100].date()}")
        terminal.settle(1)
        assert not terminal.read(1.5)
        terminal.send("c")
        terminal.wait_for_bytes(b"\x1b]52;c;")
        terminal.send("q")
        assert terminal.exit_code() == 0
        assert_restored(terminal)


@pytest.mark.slow
def test_a_first_launch_says_that_it_compiles_and_can_be_left_meanwhile(tmp_path):
    with Terminal(VOLCP, env={"NUMBA_CACHE_DIR": str(tmp_path)}) as terminal:
        terminal.wait_for("Compiling")
        terminal.send("\x03")
        assert terminal.exit_code() == 0
        assert_restored(terminal)


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
@pytest.mark.many_cases
def test_a_signal_ends_the_process_and_restores_the_terminal(name):
    with Terminal(VOLCP) as terminal:
        number = signal.Signals[name]
        terminal.wait_for("% changed")
        terminal.send(" ")
        terminal.process.send_signal(number)
        assert terminal.exit_code() == 128 + number
        assert_restored(terminal)


@linux_only
@pytest.mark.parametrize("mode", [[], ["-X", "utf8"]], ids=["as until Python 3.14", "as from 3.15"])
@pytest.mark.parametrize(
    ("variables", "is_utf8"),
    [({}, False), ({"LC_ALL": "C"}, False), ({"LC_CTYPE": "C.UTF-8"}, True), ({"LANG": "C.UTF-8"}, True)],
)
@pytest.mark.many_cases
def test_the_users_locale_decides_and_not_pythons_mode(mode, variables, is_utf8):
    others = {name: value for name, value in os.environ.items() if not name.startswith(("LANG", "LC_", "PYTHONUTF8"))}
    ask = "from volcp_tui.ui.terminal import _is_utf8_locale; print(_is_utf8_locale())"
    assert (
        subprocess.check_output([sys.executable, *mode, "-c", ask], env=others | variables, text=True) == f"{is_utf8}\n"
    )


@linux_only
@pytest.mark.slow
def test_a_c_locale_gets_ascii_and_survives_a_stray_byte():
    with Terminal(VOLCP, (80, 24), {"LANG": "C", "TERM": "xterm", "COLORTERM": ""}) as terminal:
        terminal.wait_for("% changed")
        terminal.send(b"\xe94")
        terminal.wait_for("Who changed together")
        assert terminal.output.isascii()
        assert b"38;" not in terminal.output


@pytest.mark.slow
def test_a_fault_found_while_loading_is_one_line_and_exit_code_2():
    with Terminal([*VOLCP, "--date", "1990"]) as terminal:
        assert terminal.exit_code(120) == 2
        assert b"volcp: error: 1990-12-31 is before the data" in terminal.output
        assert_restored(terminal)


def test_the_first_paint_and_the_help_need_no_numeric_library():
    code = (
        "import sys, volcp_tui.cli.process, volcp_tui.ui.terminal, volcp_tui.ui.screens.help\n"
        "from volcp_tui.ui.views.registry import VIEWS\n"
        "assert all(view.help() for view in VIEWS.values())\n"
        "print({'numpy', 'plotext'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"

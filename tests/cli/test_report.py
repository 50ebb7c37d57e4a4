import subprocess
import sys
from contextlib import redirect_stdout
from io import StringIO

import pytest

from tests.support.cli import volcp
from tests.support.report import shocked_prices, write_wide
from volcp_tui import InputError, Replay
from volcp_tui.cli.main import main
from volcp_tui.support.signatures import REPORT_START


def test_the_reader_passes_over_a_report_among_the_prices(tmp_path):
    write_wide(tmp_path / "prices.csv", shocked_prices(["AAA"], []))
    assert volcp("report", tmp_path, "--output", tmp_path / "today.txt").code == 0
    assert (tmp_path / "today.txt").read_text(encoding="utf-8").startswith(REPORT_START)
    assert volcp("check", tmp_path, "--strict").code == 0


def test_a_terminal_is_spared_the_page(folder, capsys):
    class Terminal(StringIO):
        def isatty(self):
            return True

    with redirect_stdout(Terminal()) as screen:
        assert main(["report", str(folder)]) == 2
    assert screen.getvalue() == ""
    assert "--output today.html" in capsys.readouterr().err


def test_a_span_that_runs_backwards_is_refused(folder):
    result = volcp("report", folder, "--since", "2021-03-05", "--date", "2021-03-01")
    assert (result.code, result.out) == (2, "")
    assert "--since 2021-03-05 is after the report's date, 2021-03-01" in result.err


@pytest.mark.parametrize("library", ["matplotlib", "jinja2"])
def test_without_the_extra_everything_gives_the_install_line(library, tmp_path, prices, monkeypatch):
    monkeypatch.setitem(sys.modules, library, None)
    (tmp_path / "unreadable.csv").write_text("the prices are never reached")
    result = volcp("report", tmp_path)
    assert result.code == 2
    assert result.err.endswith("pip install matplotlib jinja2\n")
    replay = Replay.from_prices(prices)
    for plot in (replay.at().plot, lambda: replay.plot("A00")):
        with pytest.raises(InputError) as raised:
            plot()
        assert result.err == f"volcp: error: {raised.value}\n"


@pytest.mark.slow
def test_nothing_else_imports_the_extra():
    code = (
        "import sys, volcp_tui.api.replay, volcp_tui.cli.commands, volcp_tui.ui.actions.table;"
        "print({'matplotlib', 'jinja2'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"

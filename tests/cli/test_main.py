import re
import shutil
import subprocess
import sys

import pytest

from tests.promises.release import flags_offered
from tests.support.cli import volcp
from tests.support.platforms import linux_only, posix_only
from tests.support.terminal import VOLCP, Terminal
from volcp_tui import __version__
from volcp_tui.cli.commands import COMMANDS, app
from volcp_tui.prices.loader import Loader
from volcp_tui.settings.options import OPTIONS


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("nowhere", "nowhere: no such file or directory"),
        ("snapshot nowhere", "nowhere: no such file or directory"),
        ("snapshot prices/*.tsv", "prices/*.tsv: no file matches"),
        ("empty", "empty: no price files found"),
        ("snapshot empty", "empty: no price files found"),
        ("snapshto", "did you mean snapshot"),
        ("prices", "volcp snapshot prices"),
        ("snapshot prices --date 1999", "before the data"),
        ("snapshot prices --date soon", "--date: 'soon' is not a date"),
        ("snapshot prices --format jsno", "did you mean json"),
        ("snapshot prices --hazrd 0.1", "did you mean --hazard"),
        ("snapshot prices --support al", "did you mean all"),
        ("snapshot prices --tickers C033", "did you mean C03"),
        ("snapshot prices --config none.toml", "none.toml: no such file"),
        ("snapshot prices --labels none.csv", "none.csv: no such labels file"),
        ("snapshot prices --output no/dir.csv", "no such directory"),
        ("history prices --start 2021 --end 2020", "is after --end"),
        ("snapshot prices --price-column Adj_Clsoe", "did you mean Adj Close"),
        ("snapshot prices --follow", "a flag of the app only"),
        ("simulate", "one directory"),
    ],
)
def test_bad_usage_gets_one_line_and_exit_code_2(folder, monkeypatch, words, message):
    monkeypatch.chdir(folder.parent)
    (folder.parent / "empty").mkdir()
    result = volcp(*words.split())
    assert (result.code, result.out, result.err.count("\n")) == (2, "", 1)
    assert message in result.err


@linux_only
def test_a_failed_write_exits_1(folder):
    result = subprocess.run([*VOLCP, "snapshot", folder, "--output", "/dev/full"], capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (1, "volcp: failed: /dev/full: no space left on device\n")


def test_a_pattern_that_the_shell_left_is_expanded(folder):
    bracketed = folder.rename(folder.with_name("prices [2024]"))
    (bracketed / "._A00.csv").write_text("hidden")
    result = volcp("snapshot", bracketed / "*A0?.csv", bracketed / "B00.csv", "--format", "csv")
    assert (sorted(result.csv.ticker), result.err) == (["A00", "A01", "A02", "A03", "B00"], "")


@pytest.mark.parametrize("command", [[], *([name] for name in COMMANDS)])
@pytest.mark.many_cases
def test_help_has_examples_and_loads_no_numeric_library(command):
    result = subprocess.run(
        [sys.executable, "-X", "importtime", *VOLCP[1:], *command, "--help"], capture_output=True, text=True
    )
    assert "examples:" in result.stdout
    assert not {line.split()[-1] for line in result.stderr.splitlines()} & {"numpy", "pandas", "numba", "textual"}


@pytest.mark.parametrize("name", ["", *COMMANDS])
def test_help_fits_a_screen_and_help_all_has_the_rest(name, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    brief = volcp(*name.split(), "--help").out
    assert len(brief.splitlines()) <= 40
    assert max(map(len, brief.splitlines())) <= 80
    everyday = re.findall(r"(?m)^  (--[\w-]+)", brief)
    assert everyday[-1] == "--help-all"
    command = COMMANDS.get(name, app)
    settings = [option.flag for option in OPTIONS.values() if option.topic in command.topics]
    assert {*everyday, *settings, *(flag.name for flag in command.flags)} <= flags_offered(name).keys()


def test_everyday_flags_come_first():
    everyday = ["--date", "--preset", "--watch", "--holdings", "--format", "--changed-within", "--output"]
    assert re.findall(r"(?m)^  (--[\w-]+)", volcp("snapshot", "-h").out) == [*everyday, "--help-all"]
    assert list(flags_offered("snapshot"))[:7] == everyday


def test_version():
    assert volcp("--version").out == f"volcp {__version__}\n"


@posix_only
@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("snap", "snapshot"),
        ("history --with", "--with-clusters"),
        ("score --metric t", "tv"),
        ("snapshot --duration", "--duration-shape"),
        ("risk --help-", "--help-all"),
        ("--asc", "--ascii"),
    ],
)
def test_bash_completion(typed, offered):
    script = volcp("--completion", "bash").out
    script += f'\nCOMP_WORDS=(volcp {typed}); COMP_CWORD={len(typed.split())}; _shtab_volcp; echo "${{COMPREPLY[@]}}"'
    assert subprocess.run(["bash"], input=script, capture_output=True, text=True).stdout.split() == [offered]


@pytest.mark.slow
def test_a_closed_pipe_is_quiet(folder):
    with subprocess.Popen([*VOLCP, "history", folder], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline().startswith(b"date,ticker")
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_progress_shows_on_a_terminal(folder):
    volcp("events", folder)  # or the bar would speak of compiling instead
    with Terminal([*VOLCP, "events", folder]) as terminal:
        assert terminal.exit_code(120) == 0
        assert b"Filtering" in terminal.output
        assert "3 events" in terminal.text


@linux_only
def test_a_bug_is_logged_and_the_message_says_where(folder, monkeypatch, config_home):
    monkeypatch.setattr(Loader, "load", lambda *_: [][0])
    log = config_home.parent / "state/volcp/log/volcp.log"
    result = volcp("snapshot", folder)
    assert (result.code, result.err.count("\n"), str(log) in result.err) == (1, 1, True)
    assert "Traceback" in log.read_text()
    monkeypatch.setenv("VOLCP_DEBUG", "1")
    assert "Traceback" in volcp("snapshot", folder).err


@linux_only
def test_a_bug_that_cannot_be_logged_says_so(folder, monkeypatch):
    monkeypatch.setattr(Loader, "load", lambda *_: [][0])
    monkeypatch.setenv("XDG_STATE_HOME", str(folder / "A00.csv"))
    assert "could not be logged" in volcp("snapshot", folder).err


@pytest.mark.parametrize("module", ["volcp_tui.errors", "argparse", "numpy"])
def test_ctrl_c_during_an_import_is_quiet(module):
    """NumPy turns whatever stops its import into an ImportError."""
    code = (
        "import signal, sys\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"  # a background job inherits an ignored one
        "class Interrupter:\n"
        "    def find_spec(self, name, *_):\n"
        f"        if name != {module!r}: return None\n"
        "        try: signal.raise_signal(signal.SIGINT)\n"
        "        except KeyboardInterrupt:\n"
        "            if name == 'numpy': raise ImportError('the C extensions failed') from None\n"
        "            raise\n"
        "sys.meta_path.insert(0, Interrupter())\n"
        "from volcp_tui.cli.main import main\n"
        "sys.exit(main())"
    )
    result = subprocess.run([sys.executable, "-c", code, "check"], capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (130, "")


def test_a_settings_file_in_another_encoding_is_named_with_its_line(folder):
    (folder / "volcp.toml").write_bytes("cut = 5\n# café\n".encode("cp1252"))
    result = volcp("snapshot", folder)
    assert result.code == 2
    assert "volcp.toml: line 2 is not UTF-8 text; save the file as UTF-8" in result.err

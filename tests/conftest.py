import compileall
import gc
import os
from pathlib import Path

import pandas as pd
import pytest

import volcp_tui
from tests.support.prices import planted_prices, write_directory
from tests.support.yardsticks import complete_tickers
from volcp_tui import Replay
from volcp_tui.compiled.cores import core_count

WINDOWS_HOME = "WIN_PD_OVERRIDE_LOCAL_APPDATA"
"""On Windows, platformdirs heeds this and not the XDG variables."""


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="also run the tests that are marked slow")


def pytest_collection_modifyitems(items):
    seen = set()
    for item in items:
        if item.get_closest_marker("many_cases") and item.function in seen:
            item.add_marker("slow")
        seen.add(item.function)


def pytest_runtest_setup(item):
    if item.get_closest_marker("slow") and not item.config.getoption("--slow"):
        pytest.skip("it is slow; pass --slow, as .ci/run does")


def pytest_configure(config):
    """Many tests start volcp afresh, which takes seconds longer if Python has been told to write no bytecode."""
    if not hasattr(config, "workerinput"):
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the workers' idle threads would spin
        compileall.compile_dir(Path(volcp_tui.__file__).parent, quiet=2)


def pytest_collection_finish():
    """The libraries and the tests are here to stay, so the collector need not scan them again and again."""
    gc.freeze()
    gc.set_threshold(20_000)


def pytest_xdist_auto_num_workers():
    """The app's tests spend much of their time waiting, so there are more workers than cores."""
    return core_count() + 1


@pytest.fixture(autouse=True, scope="session")
def shared_cache_home(tmp_path_factory):
    """Fixtures that serve several tests read their prices before `config_home` is in place."""
    with pytest.MonkeyPatch.context() as patch:
        for variable in ("XDG_CACHE_HOME", WINDOWS_HOME):
            patch.setenv(variable, str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(autouse=True)
def config_home(tmp_path_factory, monkeypatch):
    """No test reads or writes the real user's keys, theme, cache and log, or depends on their terminal."""
    home = tmp_path_factory.mktemp("config")
    monkeypatch.setenv("XDG_CONFIG_HOME", str(home))
    monkeypatch.setenv("XDG_STATE_HOME", str(home / "state"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(home / "cache"))
    monkeypatch.setenv(WINDOWS_HOME, str(home))
    monkeypatch.delenv("VOLCP_DEBUG", raising=False)
    monkeypatch.setenv("COLORTERM", "truecolor")
    monkeypatch.setenv("TERM", "xterm-256color")
    monkeypatch.delenv("NO_COLOR", raising=False)
    return home / "volcp"


def _outside_data(variable, what):
    if not os.environ.get(variable):
        pytest.skip(f"{variable} does not name {what}, which may not be redistributed")
    return Path(os.environ[variable])


@pytest.fixture(scope="session")
def sp500_path():
    return _outside_data("VOLCP_SP500", "the paper's S&P 500 files")


@pytest.fixture(scope="session")
def reference_path():
    return _outside_data("VOLCP_REFERENCE", "the reference results for the paper's data")


@pytest.fixture(scope="session")
def formats_path():
    return _outside_data("VOLCP_FORMATS", "the excerpts of vendors' files")


@pytest.fixture(scope="session")
def rough_path():
    return _outside_data("VOLCP_ROUGH", "the files of real, rough bars")


@pytest.fixture(scope="session")
def sp500(sp500_path):
    return Replay.from_path(sp500_path)


@pytest.fixture(scope="session")
def complete(sp500):
    return complete_tickers(sp500)


@pytest.fixture(scope="session")
def sectors():
    return pd.read_csv(_outside_data("VOLCP_LABELS", "the sectors of the S&P 500"), index_col="ticker").sector


@pytest.fixture(scope="session")
def sample():
    return Replay.from_path()


@pytest.fixture
def prices():
    """Twelve tickers over 400 days in three groups, whose volatility triples on days 340, 250 and 160."""
    return planted_prices(groups=3, size=4, days=400, factors=(3.0,))


@pytest.fixture
def folder(tmp_path, prices):
    return write_directory(tmp_path / "prices", prices)

"""What was read is kept. A reading without the cache is the expected value throughout."""

import datetime as dt
import os
import pickletools
import random
import shutil
import stat
import subprocess
from dataclasses import fields, is_dataclass
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from platformdirs import user_cache_path

import volcp_tui
from tests.support.cli import volcp
from tests.support.platforms import posix_only
from tests.support.prices import write_files
from tests.support.terminal import VOLCP
from volcp_tui import Replay
from volcp_tui.prices.cells import date_columns, date_faults, dates
from volcp_tui.prices.extract import cached_reader
from volcp_tui.prices.loader import Loader
from volcp_tui.settings.options import override
from volcp_tui.settings.values import Settings
from volcp_tui.support import cache_folder

ABC = "Date,Close\n2024-01-02,10\n2024-01-03,11\n2024-01-04,12\n"
SHORT = "Date,Close\n01/02/2024,10\n02/02/2024,11\n03/02/2024,12\n"
ODD_FILES = {
    "bars.csv": "Date,Open,High,Low,Adj Close\n2024-01-02,9,11,8,10\n2024-01-03,10,12,9,11\n2024-01-04,11,13,10,x\n",
    "long.csv": "Date,Ticker,Close\n2024-01-02,É,1\n2024-01-02,B,2\n2024-01-03,É,3\n2024-01-03,B,4\n",
    "wide.csv": "Datum;W1;W2\n13.01.2024;1,5;2\n14.01.2024;1,6;3\n15.01.2024;1,7;4\n",
    "hours.csv": "Time,Close\n" + "".join(f"2024-01-0{d} 1{h}:00,{d}.{h}\n" for d in (2, 3, 4) for h in range(5)),
    "mine.csv": "date,ticker,age,since,p_recent\n2024-01-02,A,1,2024-01-01,0.5\n",
    "empty.csv": "",
}


@pytest.fixture
def cache(config_home):
    return user_cache_path("volcp", appauthor=False) / "prices"


@pytest.fixture
def parsed(monkeypatch):
    """The files that were really read."""
    files, read_file = [], cached_reader.read_file
    monkeypatch.setattr(cached_reader, "read_file", lambda file, *rest: files.append(file) or read_file(file, *rest))
    return files


def spelled_out(value):
    if is_dataclass(value):
        return {field.name: spelled_out(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, np.ndarray):
        return value.dtype, value.shape, value.flags.writeable, value.tobytes()
    if isinstance(value, list | tuple):
        return type(value), [spelled_out(item) for item in value]
    return value if isinstance(value, np.generic | int | float) and not hasattr(value, "name") else repr(value)


def read(path, is_cached=True, **settings):
    return Loader([path], override(Settings(), settings), is_cached=is_cached).load()


def assert_as_without(path, **settings):
    found = read(path, **settings)
    assert spelled_out(found) == spelled_out(read(path, is_cached=False, **settings))
    return found


def test_a_second_reading_is_the_same_and_parses_only_what_was_skipped(tmp_path, parsed):
    folder = write_files(tmp_path, ODD_FILES)
    first = assert_as_without(folder)
    parsed.clear()
    assert spelled_out(read(folder)) == spelled_out(first)
    assert parsed == ["empty.csv"]
    assert (len(first.series), first.exports) == (6, ("mine.csv",))


@pytest.mark.parametrize("variable", ["VOLCP_FORMATS", "VOLCP_STUMBLES", "VOLCP_CASES"])
def test_every_layout_comes_back_as_it_was_read(variable):
    if not os.environ.get(variable):
        pytest.skip(f"{variable} does not name the files, which may not be redistributed")
    for folder in filter(Path.is_dir, Path(os.environ[variable]).iterdir()):
        read(folder)
        assert_as_without(folder)


def test_an_edit_that_keeps_the_size_and_time_is_noticed_and_replaces_its_entry(tmp_path, cache):
    path = write_files(tmp_path, {"ABC.csv": ABC}) / "ABC.csv"
    read(tmp_path)
    status = path.stat()
    path.write_text(ABC.replace(",11", ",17"))
    os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert read(tmp_path).series[0].prices.tolist() == [10, 17, 12]
    assert len(list(cache.iterdir())) == 1


def test_the_settings_count_unless_they_apply_after_reading(tmp_path, parsed):
    write_files(tmp_path, {"ABC.csv": SHORT})
    days = [read(tmp_path, date_format=order).series[0].days for order in ("dmy", "mdy", "dmy")]
    assert [np.diff(each).tolist() for each in days] == [[1, 1], [31, 29], [1, 1]]
    read(tmp_path, date_format="dmy", tickers="ABC", repair=True, model="robust")
    assert len(parsed) == 2


@pytest.mark.parametrize(("telling", "steps"), [("13/02/2024", [1, 1]), ("03/13/2024", [31, 29])])
def test_a_neighbour_that_shows_the_date_order_counts(tmp_path, telling, steps):
    short = SHORT.replace("Close", "Last")
    for other in ("13/02/2024", "03/13/2024", telling):
        write_files(tmp_path, {"ABC.csv": short, "XYZ.csv": f"{short}{other},13\n"})
        found = assert_as_without(tmp_path)
    assert np.diff(found.series[0].days).tolist() == steps


def test_a_neighbour_that_shows_a_name_to_be_a_ticker_counts(tmp_path):
    folder = write_files(tmp_path / "ABC", {"DATA.csv": ABC})
    assert [one.ticker for one in assert_as_without(tmp_path).series] == ["ABC"]
    write_files(folder, {"IBM.csv": ABC, "GE.csv": ABC})
    assert [one.ticker for one in assert_as_without(tmp_path).series] == ["DATA", "GE", "IBM"]


def test_todays_date_counts(tmp_path, monkeypatch):
    memories = (dates._parse_text, date_columns._read_shared_bytes)

    def read_on(*today):
        class Date(dt.date):
            @classmethod
            def today(cls):
                return dt.date(*today)

        for module in (cached_reader, date_faults, dates):
            monkeypatch.setattr(module, "dt", SimpleNamespace(**{**vars(dt), "date": Date}))
        for remembered in memories:  # as in a new process
            remembered.cache_clear()
        return assert_as_without(tmp_path)

    rows = "".join(f"{day}-Jun-40,{day}\n" for day in range(4, 9))
    write_files(tmp_path, {"ABC.csv": f"Date,Adj Close\n{rows}"})
    results = [read_on(2030, 1, 1), read_on(2040, 1, 1), read_on(2040, 12, 1)]
    for remembered in memories:
        remembered.cache_clear()
    assert [str(each.series[0].days[:1].astype("M8[D]")[0]) for each in results] == ["1940-06-04", *["2040-06-04"] * 2]
    assert ["future" in str(each.notes) for each in results] == [False, True, False]


@pytest.mark.slow
def test_a_change_to_the_code_counts(tmp_path):
    package = tmp_path / "volcp_tui"
    shutil.copytree(Path(volcp_tui.__file__).parent, package, ignore=shutil.ignore_patterns("*.nbc"))
    write_files(tmp_path / "prices", {"ABC.csv": ABC})

    def check():
        return subprocess.run([*VOLCP, "check", "prices"], cwd=tmp_path, capture_output=True, text=True).stdout

    assert "ABC" in check()
    with (package / "prices/extract/file_reader.py").open("a") as stream:
        stream.write("_read_table = lambda table, reading, content: content.notes.append(skipped_file('x', 'new'))\n")
    assert "new" in check()


def test_a_library_that_is_installed_counts(tmp_path, monkeypatch, parsed):
    folder = write_files(tmp_path / "prices", {"ABC.csv": ABC})
    monkeypatch.setattr(cached_reader, "_LIBRARIES", ("made_up_reader",))
    read(folder)
    monkeypatch.syspath_prepend(write_files(tmp_path / "site", {"made_up_reader.py": ""}))
    read(folder)
    read(folder)
    assert len(parsed) == 2


def test_any_damage_costs_only_time(tmp_path, cache):
    folder = write_files(tmp_path, ODD_FILES)
    expected = spelled_out(read(folder))
    rng = random.Random(0)
    for _ in range(20):
        entries = sorted(cache.iterdir())
        for path in entries:
            data, at = path.read_bytes(), rng.randrange(path.stat().st_size)
            flipped = data[:at] + bytes([data[at] ^ 1 << rng.randrange(8)]) + data[at + 1 :]
            path.write_bytes(rng.choice([flipped, data[:at], data + b"\0", rng.choice(entries).read_bytes() or b"x"]))
        assert spelled_out(read(folder)) == expected


@posix_only
@pytest.mark.parametrize("make", [os.mkdir, lambda path: os.mkfifo(path), lambda path: path.symlink_to("/dev/zero")])
def test_an_entry_that_is_no_file_costs_only_time(tmp_path, cache, make):
    read(write_files(tmp_path, {"ABC.csv": ABC}))
    (entry,) = cache.iterdir()
    entry.unlink()
    make(entry)
    assert assert_as_without(tmp_path).series


def test_a_folder_that_cannot_be_made_costs_only_time(tmp_path, cache):
    write_files(cache.parent, {cache.name: "in the way"})
    assert assert_as_without(write_files(tmp_path, {"ABC.csv": ABC})).series
    assert cache.read_text() == "in the way"


@posix_only
def test_a_full_disk_costs_only_time_and_leaves_no_draft(folder, cache):
    import resource

    def fill_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    result = subprocess.run([*VOLCP, "check", folder], preexec_fn=fill_disk, capture_output=True, text=True)
    assert (result.returncode, result.stdout, result.stderr) == (0, volcp("check", folder, "--no-cache").out, "")
    assert list(cache.iterdir()) == []


def test_want_of_memory_to_pack_an_entry_costs_only_time(folder, monkeypatch):
    monkeypatch.setattr(cached_reader, "_pack", lambda *_: bytes(1 << 62))
    assert len(assert_as_without(folder).series) == 12


@posix_only
def test_a_user_without_a_home_does_without(folder, monkeypatch):
    monkeypatch.chdir(folder)
    for variable in ("HOME", "XDG_CACHE_HOME"):
        monkeypatch.delenv(variable, raising=False)
    monkeypatch.setattr("pwd.getpwuid", lambda user: {}[user])
    assert len(assert_as_without(folder).series) == 12
    assert all(path.is_file() for path in folder.iterdir())


@posix_only
def test_it_is_private_and_holds_no_pickle(folder, cache):
    cache.mkdir(parents=True)
    cache.chmod(0o777)
    read(folder)
    assert stat.S_IMODE(cache.stat().st_mode) == 0o700
    assert {stat.S_IMODE(path.stat().st_mode) for path in cache.iterdir()} == {0o600}
    with pytest.raises(ValueError, match="opcode"):
        list(pickletools.genops(next(cache.iterdir()).read_bytes()[32:]))


@posix_only
def test_another_users_folder_is_passed_by(folder, cache, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: os.getuid() + 1)
    assert assert_as_without(folder).series
    assert list(cache.iterdir()) == []


def test_the_least_recently_used_make_way_and_other_files_stay(tmp_path, cache, monkeypatch, parsed):
    monkeypatch.setattr(cache_folder, "MOST_BYTES", 3 * 4096)
    paths = {name: write_files(tmp_path, {f"{name}.csv": ABC}) / f"{name}.csv" for name in "ABCD"}
    read(paths["A"])
    write_files(cache, {"mine.txt": "x" * 20_000})
    for name in "BCADACB":
        for path in cache.iterdir():  # the clock of a file system may tick more slowly than this loop
            os.utime(path, ns=(0, path.stat().st_mtime_ns - 10**9))
        read(paths[name])
    assert "".join(file[0] for file in parsed) == "ABCDB"
    assert len(list(cache.iterdir())) == 4
    assert (cache / "mine.txt").exists()


def test_of_too_large_a_market_a_part_is_kept(tmp_path, cache, monkeypatch, parsed):
    monkeypatch.setattr(cache_folder, "MOST_BYTES", 3 * 4096)
    write_files(tmp_path, {f"{name}.csv": ABC for name in "ABCDE"})
    read(tmp_path)
    read(tmp_path)
    assert "".join(file[0] for file in parsed) == "ABCDEDE"


@pytest.mark.slow
def test_processes_that_share_it_all_get_the_same(folder, cache):
    runs = [subprocess.Popen([*VOLCP, "check", folder], stdout=subprocess.PIPE, text=True) for _ in range(3)]
    assert {run.communicate()[0] for run in runs} == {volcp("check", folder, "--no-cache").out}
    assert len(list(cache.iterdir())) == 12


def test_commands_and_python_share_it_unless_told_not_to(folder, cache, parsed):
    volcp("snapshot", folder, "--no-cache")
    Replay.from_path(folder, cache=False)
    assert not cache.parent.exists()
    volcp("changes", folder, "--preset", "analyst")
    parsed.clear()
    volcp("snapshot", folder)
    Replay.from_path(folder)
    assert parsed == []
    volcp("snapshot", folder, "--no-cache")
    assert len(parsed) == 12


def test_what_came_through_a_pipe_is_not_written_down(cache):
    subprocess.run([*VOLCP, "check", "-"], input=ABC, text=True, check=True, capture_output=True)
    assert list(cache.iterdir()) == []

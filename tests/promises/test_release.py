"""What version 1.0.0 offered still holds. Its own output is the expected value, and later versions may only add."""

import csv
import io
import json
import re
import shutil
import tomllib

import numpy as np
import pandas as pd
import pytest

from tests.promises import cases
from tests.promises.cases import RELEASE
from tests.support.app import running
from tests.support.cli import volcp

INTERFACE = json.loads((RELEASE / "interface.json").read_text())
PYTHON_RESULTS = json.loads((RELEASE / "python.json").read_text())
CORRECTED = re.compile(r"/vol(_before)?(/|$)")
"""Version 1.1 corrected these figures, and `test_vol_now_counts_the_mean` holds them instead."""


@pytest.fixture(autouse=True)
def in_the_release_folder(monkeypatch):
    monkeypatch.chdir(RELEASE)


def assert_holds(found, promised, place=""):
    """Every promised key is there with its type and value. There may be more keys, and more columns at the end."""
    if isinstance(promised, dict):
        if place.endswith(("/DataFrame", "/columns")):
            assert list(found)[: len(promised)] == list(promised), f"{place}: new columns go at the end"
        for key, value in promised.items():
            assert_holds(found[key], value, f"{place}/{key}")
    elif isinstance(promised, list):
        assert len(found) == len(promised), place
        for found_item, promised_item in zip(found, promised, strict=True):
            assert_holds(found_item, promised_item, place)
    else:
        assert isinstance(found, type(promised)), place
        if CORRECTED.search(place) and isinstance(promised, float):
            return
        assert found == (pytest.approx(promised, rel=1e-7) if isinstance(promised, float) else promised), place


def csv_records(text):
    def typed(cell):
        return float(cell) if re.fullmatch(r"-?\d+\.\d+(e.*)?|-?\d+e.*", cell) else cell

    rows = csv.DictReader(io.StringIO(text))
    return [{"columns": {name: typed(cell) for name, cell in row.items()}} for row in rows]


def table_records(text):
    """Cells by line and position, so that lines may be added below and columns at the right."""
    text = re.sub(r"(?m)(\d+%|-) +\d+%(?=  up|  down|$)", "(vol before)  (vol)", text)
    return {number: dict(enumerate(re.split(r" {2,}", line.strip()))) for number, line in enumerate(text.splitlines())}


PARSERS = {"csv": csv_records, "json": json.loads, "txt": table_records}


@pytest.mark.parametrize("name", [name for name in cases.OUTPUTS if not name.endswith(".toml")])
def test_a_command_gives_what_it_gave(name):
    parse = PARSERS[name.partition(".")[2]]
    result = volcp(*cases.OUTPUTS[name].split())
    promised = parse((RELEASE / "outputs" / name).read_text(encoding="utf-8"))
    assert result.code == 0
    assert promised
    assert_holds(parse(result.out), promised)


def test_vol_now_counts_the_mean():
    promised = pd.read_csv(RELEASE / "outputs/history.csv")
    found = volcp(*cases.OUTPUTS["history.csv"].split()).csv
    assert found.vol.tolist() == pytest.approx(np.hypot(promised.sigma, promised.mu) * 252**0.5, rel=1e-7)


def test_calibrate_writes_the_keys_that_it_wrote():
    """Where an optimiser stops on so few days differs between processors, so only held values are compared."""
    found = tomllib.loads(volcp(*cases.OUTPUTS["calibrate.toml"].split()).out)
    promised = tomllib.loads((RELEASE / "outputs/calibrate.toml").read_text())
    assert {key: type(found[key]) for key in promised} == {key: type(value) for key, value in promised.items()}
    for key in ("hazard", "duration_shape", "support", "fitted_until"):
        assert found[key] == promised[key]


def test_simulate_writes_what_it_wrote(tmp_path):
    assert volcp("simulate", tmp_path, *cases.SIMULATION.split()).code == 0
    for promised in (RELEASE / "simulated").iterdir():
        parse = PARSERS[promised.suffix[1:]]
        assert_holds(parse((tmp_path / promised.name).read_text()), parse(promised.read_text()))


@pytest.mark.parametrize("command", INTERFACE["flags"])
def test_every_flag_and_choice_is_still_offered(command):
    offered = dict(re.findall(r"(?m)^  (?:-h, )?(--[\w-]+)(?: (\S+))?", volcp(*command.split(), "--help").out))
    for promised in INTERFACE["flags"][command].split():
        flag, _, choices = promised.partition("=")
        assert flag in offered
        assert set(choices.split("|")) - {""} <= set(offered[flag].split("|")), flag


@pytest.mark.parametrize(("line", "code"), INTERFACE["exit_codes"].items())
def test_exit_codes(line, code):
    assert volcp(*line.split()).code == code


def test_the_python_api_gives_the_same_values_and_types():
    names = cases.python_names()
    for expression, promised in PYTHON_RESULTS.items():
        assert_holds(cases.describe(eval(expression, names)), promised, expression)


async def test_the_saved_keys_and_theme_still_apply(config_home):
    """The keys file names every action, and swaps the keys of two."""
    config_home.mkdir()
    for name in ("keys.toml", "theme.toml"):
        shutil.copy(RELEASE / "settings" / name, config_home)
    async with running(RELEASE / "prices") as user:
        await user.press("l")
        assert (user.app.theme, user.date) == ("volcp-light", "2020-06-15")


def test_a_calibrated_file_beside_the_prices_still_opens_whole(tmp_path):
    for path in (RELEASE / "prices/wide.csv", RELEASE / "settings/volcp.toml"):
        shutil.copy(path, tmp_path)
    saved = tomllib.loads((tmp_path / "volcp.toml").read_text())
    saved["fitted_until"] = saved["fitted_until"].isoformat()
    used = volcp("snapshot", tmp_path, "--format", "json").json["settings"]
    assert {key: used[key] for key in saved} == saved

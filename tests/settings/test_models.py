"""Which settings go with which model."""

import pytest

from tests.support.cli import volcp
from tests.support.prices import write_files
from volcp_tui import InputError, Replay


def settings_of(*words):
    return volcp("snapshot", *words, "--format", "json").json["settings"]


@pytest.mark.parametrize(
    "words",
    [
        *(f"--model robust --{name} 2" for name in ("a", "b", "delta0", "delta1", "duration-shape", "support")),
        "--change-size 1",
        "--change-bias 0 --model paper",
    ],
)
def test_a_flag_that_the_model_does_not_use_is_refused(folder, words):
    result = volcp("snapshot", folder, *words.split())
    assert result.code == 2
    assert "it is a setting of the" in result.err


def test_python_refuses_it_too(prices):
    replay = Replay.from_prices(prices, model="robust")
    with pytest.raises(InputError, match="b: it is a setting of the paper model, and the model is robust"):
        replay.with_settings(b=1e-5)
    with pytest.raises(InputError, match="'b' is not one of change_size"):
        replay.calibrate(fit=["b"])


def test_a_file_may_hold_the_settings_of_both(folder):
    write_files(folder, {"volcp.toml": 'model = "robust"\nb = 1e-5\nchange_size = 0.4'})
    names = ("model", "b", "change_size", "hazard")
    assert [settings_of(folder)[name] for name in names] == ["robust", None, 0.4, 0.001]
    assert [settings_of(folder, "--model", "paper")[name] for name in names] == ["paper", 1e-5, None, 0.02]


def test_a_chosen_hazard_serves_both_but_a_fitted_one_only_its_own_model(folder):
    write_files(folder, {"volcp.toml": "hazard = 0.02\nleverage = 0.5"})
    assert settings_of(folder, "--model", "robust")["hazard"] == 0.02
    write_files(folder, {"volcp.toml": "hazard = 0.4\nleverage = 0.5\nfitted_until = 2020-06-01"})
    used = settings_of(folder, "--model", "robust")
    assert (used["hazard"], used["leverage"], used["fitted_until"]) == (0.001, 0, None)


def test_the_scale_note_suggests_the_robust_model_which_needs_none(prices):
    quiet = Replay.from_prices(prices**0.01)
    assert ["--model robust" in note.message for note in quiet.notes] == [True]
    assert quiet.with_settings(model="robust").notes == []


def test_every_command_works_under_the_robust_model(tmp_path):
    folder, prior = tmp_path / "demo", tmp_path / "prior.toml"
    assert volcp("simulate", folder, "--model", "robust", "--count", 12, "--days", 500, "--groups", 3).code == 0
    clusters = volcp("snapshot", folder, "--model", "robust", "--clusters", 3, "--format", "csv").csv.cluster
    assert clusters.tolist() == [1] * 4 + [2] * 4 + [3] * 4
    words = ["--fit-leverage", "--fit-feedback", "--until", "2000"]
    assert volcp("calibrate", folder, "--model", "robust", *words, "--output", prior).code == 0
    assert settings_of(folder, "--config", prior)["model"] == "robust"
    for line in ("distances", "history --with-clusters --start 2001-11", "events", "check", "score", "snapshot"):
        result = volcp(*line.split(), folder, "--config", prior, "--relative")
        assert (result.code, "nan" in result.out) == (0, False), line


def test_simulate_draws_from_the_robust_prior(tmp_path):
    volcp("simulate", tmp_path, "--model", "robust", "--groups", 0, "--count", 20, "--hazard", 0.005)
    score = Replay.from_path(tmp_path, model="robust", hazard=0.005).score()
    assert score.coverage == pytest.approx({50: 0.5, 80: 0.8, 95: 0.95, 99: 0.99}, abs=0.015)
    assert (tmp_path / "volcp-truth.json").read_text().count("since") == pytest.approx(20 + 20 * 5, rel=0.25)

import datetime as dt
import random

import pytest

from volcp_tui.errors import InputError
from volcp_tui.settings.files import resolve
from volcp_tui.settings.options import OPTIONS, override
from volcp_tui.settings.values import ClusterSettings, ModelSettings, Settings


def test_the_defaults_are_the_papers():
    model = Settings().model
    assert (model.name, model.a, model.b, model.delta0, model.delta1) == ("paper", 5e-4, 5e-4, 10, 0.02)
    assert (model.hazard, model.support) == (0.02, 100)
    assert Settings().clustering.height == 21


def test_flags_win_over_a_config_file_which_wins_over_the_folders(tmp_path):
    (tmp_path / "volcp.toml").write_text(
        'a = 1\nb = 1\nhazard = 0.5\nclusters = 3\nlabels = "x.csv"\ndate = 2008-09-12'
    )
    (tmp_path / "other.toml").write_text('b = 2\nhazard = 0.4\nsupport = "all"\nduration-shape = 2', "utf-8-sig")
    settings = resolve([tmp_path], tmp_path / "other.toml", {"hazard": "0.3", "cut": 5})
    assert settings.model == ModelSettings(a=1, b=2, chosen_hazard=0.3, support=None, duration_shape=2)
    assert settings.clustering == ClusterSettings(cut=5)
    assert (settings.reading.labels, settings.date) == (tmp_path / "x.csv", dt.date(2008, 9, 12))


def test_the_cut_follows_the_metric():
    grouping = override(override(Settings(), {"cut": 30}), {"metric": "tv"}).grouping
    assert (grouping.height, grouping.unit) == (0.8, "")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("hazrd = 0.1", "unknown setting 'hazrd'; did you mean hazard"),
        ("hazard = 2", "hazard: 2 is outside.*nearest valid value is 0.999"),
        ("b = nan", "b: 'nan' is not a number"),
        ("b = true", "is not a number"),
        ("support = 1.5", "not a whole number"),
        ('method = "barycenter"', "did you mean barycentre"),
        ("cut = 5\nclusters = 2", "exclude each other"),
        ('metric = "tv"\ncut = 21', "outside 0 to 1"),
        ('date = "2008-02-30"', "not a day of the calendar"),
        ('encoding = "hex"', "not a text encoding"),
        ('date_format = "%H"', "not a date pattern"),
        ("b = ", r"line 1|end of document"),
    ],
)
def test_a_bad_settings_file_is_named_with_its_fault(tmp_path, content, message):
    (tmp_path / "volcp.toml").write_text(content)
    with pytest.raises(InputError, match=rf"volcp\.toml: .*({message})"):
        resolve([tmp_path], None, {})


def test_any_value_is_either_accepted_or_refused_in_one_line():
    rng, refusals = random.Random(0), 0
    pieces = [*"0129-+.,e%dYm/ \n\0~٣²", "inf", "all", "2008", "1e999", "\ud800", "%Y%Y", "utf"]
    for _ in range(4000):
        value = rng.choice(
            ["".join(rng.choices(pieces, k=rng.randrange(6)))] * 6 + [None, [], [[1]], {}, 10**400, dt.time()]
        )
        try:
            override(Settings(), {rng.choice(list(OPTIONS)): value})
        except InputError as error:
            assert str(error).isprintable()
            refusals += 1
    assert 0 < refusals < 4000

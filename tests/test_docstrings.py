"""help() on the public API is complete, and its examples run."""

import doctest
import inspect

import pytest

import volcp_tui
from volcp_tui import InputError, Replay, Snapshot
from volcp_tui.api.keywords import AnalysisKeywords, ClusterKeywords, SettingKeywords
from volcp_tui.prices.notes import Note
from volcp_tui.replay.evaluation.fitting import Calibration
from volcp_tui.replay.evaluation.scoring import Score
from volcp_tui.settings.options import OPTIONS, Topic, names_under
from volcp_tui.settings.values import Settings

CLASSES = (Replay, Snapshot, Score, Calibration, InputError)
RECORDS = (Note, Settings)
DOCUMENTED = {each.__name__: each for each in CLASSES + RECORDS} | {
    f"{each.__name__}.{name}": getattr(each, name) for each in CLASSES for name in vars(each) if name[0] != "_"
}


@pytest.mark.parametrize("name", DOCUMENTED)
@pytest.mark.many_cases
def test_it_has_parameters_a_result_and_an_example_that_runs(name):
    thing = DOCUMENTED[name]
    text = inspect.getdoc(thing)
    if inspect.isroutine(thing) and callable(thing):
        parameters = set(inspect.signature(thing).parameters) - {"self"}
        assert [parameter for parameter in parameters if f"{parameter}: " not in text] == []
        assert "Returns:" in text
    example = doctest.DocTestParser().get_doctest(text, {"Replay": Replay, "InputError": InputError}, name, None, 0)
    outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted > 0
    assert outcome.failed == 0


def test_editors_are_offered_every_setting():
    assert set(SettingKeywords.__annotations__) == set(OPTIONS)
    assert set(AnalysisKeywords.__annotations__) == set(OPTIONS) - set(names_under(Topic.READING))
    assert set(ClusterKeywords.__annotations__) == set(names_under(Topic.CLUSTERING))


def test_the_package_lists_its_lazy_names():
    assert set(volcp_tui.__all__) <= set(dir(volcp_tui))

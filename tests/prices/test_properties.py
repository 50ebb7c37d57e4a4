import random

import numpy as np
import pytest

from tests.support.dialects import damaged, random_file
from tests.support.prices import contents
from volcp_tui.prices.assemble.dataset import Assembler
from volcp_tui.prices.extract.file_reader import read_file
from volcp_tui.settings.values import Reading, Settings


def read(data):
    """Below the loader, whose catch-all would hide a crash."""
    content = read_file("data.csv", data, Reading())
    return Assembler().build(content.series, content.notes, Settings())


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.many_cases
def test_a_known_table_in_a_random_dialect_reads_back(seed):
    rng = random.Random(seed)
    for _ in range(100):
        data, truth = random_file(rng)
        dataset = read(data)
        assert contents(dataset) == truth, (data[:300], dataset.notes)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.many_cases
def test_a_damaged_file_gives_valid_series_or_a_note(seed):
    rng = random.Random(seed)
    for _ in range(200):
        dataset = read(damaged(rng, random_file(rng)[0]))
        assert dataset.series or dataset.notes
        assert all(str(note).isprintable() for note in dataset.notes)
        for series in dataset.series:
            assert (np.diff(series.days) > 0).all()
            assert (np.isfinite(series.prices) & (series.prices > 0)).all()

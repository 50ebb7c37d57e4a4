import pytest

from tests.support.cli import volcp
from tests.support.prices import shocked_prices, write_directory


@pytest.fixture
def shocked():
    return shocked_prices()


@pytest.fixture
def morning(tmp_path):
    """Write the prices, and run `changes` on them with one state file."""

    def run(prices, *flags):
        folder = write_directory(tmp_path / "prices", prices)
        return volcp("changes", folder, "--state", tmp_path / "state.json", *flags)

    return run

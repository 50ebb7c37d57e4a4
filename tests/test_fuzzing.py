"""Whatever is in a small file that volcp reads, it is either understood or refused with the file's name."""

import json
import os
import random
from functools import cache

import pytest

from tests.support.prices import steady_prices, write_files
from volcp_tui import InputError, Replay
from volcp_tui.export.bookmarks import read_bookmark
from volcp_tui.prices.assemble.corrections_file import read_corrections
from volcp_tui.settings.values import Reading
from volcp_tui.ui.place import PlaceFile, UnreadablePlace

ROUNDS = int(os.environ.get("VOLCP_FUZZ_ROUNDS", 300))
PIECES = [
    *'\0\n\r\t,;"#:{}[] \\',
    "null",
    "1e999",
    "-1",
    "9" * 5000,
    "0001-01-01",
    "9999-12-31",
    "\\ud800",
    "é",
    "true",
]
DATES = {"reported": "2024-01-02", "date": "2024-01-02", "last_dates": {"A": "2024-01-01"}}
STATE = json.dumps({"schema": 1, **DATES, "stale": ["A"], "missing": [], "model": "robust", "stars": {"A": True}})
LEDGER = {
    "after": "2024-01-01",
    "model": "paper",
    "missing": False,
    "told": [["2024-01-02", "jump", 1, "2024-01-02", 0.3]],
}
HOLDINGS = 'Symbol,Qty,Price,Value,Weight\nA,10,5,"1,050",70%\nB,-2,5,(10),-1%\nCash,,,450,30%\nTotal,,,1490,\n'
STATE_2 = json.dumps({"schema": 2, "reported": "2024-01-02", "start": "2024-01-01", "tickers": {"A": LEDGER}})


@cache
def _replay():
    return Replay.from_prices(steady_prices())


def mutations(text):
    rng = random.Random(0)
    for _ in range(ROUNDS):
        data = bytearray(text.encode())
        for _ in range(rng.randint(1, 3)):
            start = rng.randrange(len(data) + 1)
            piece = rng.choice([rng.choice(PIECES).encode()] * 3 + [rng.randbytes(2), b""])
            data[start : start + rng.choice([0, 1, 4, 12])] = piece
        yield bytes(data)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("read", "text"),
    [
        (lambda path: _replay().with_settings(watch=path).changes(), "# mine\nSymbol,Shares\nA,10\nB C,20 # new\n"),
        (lambda path: str(_replay().risk(path)), HOLDINGS),
        (read_bookmark, STATE),
        (read_bookmark, STATE_2),
        (
            lambda path: read_corrections(Reading(corrections=path)),
            "ticker,date,action\nA,2024-03-05,split 3:2\nB,2024-04-02,drop\n",
        ),
    ],
    ids=["watchlist", "holdings", "state", "state 2", "corrections"],
)
@pytest.mark.many_cases
def test_a_damaged_file_is_read_or_named(tmp_path, read, text):
    refusals = []
    for data in mutations(text):
        try:
            read(write_files(tmp_path, {"some.txt": data}) / "some.txt")
        except InputError as error:
            refusals.append(str(error))
    assert 0 < len(refusals) < ROUNDS
    assert all("some.txt" in refusal and "\n" not in refusal for refusal in refusals)


def test_a_damaged_place_is_read_or_passed_over(tmp_path):
    file = PlaceFile([tmp_path])
    refusals = 0
    for data in mutations(STATE):
        write_files(file.path.parent, {file.path.name: data})
        try:
            file.read()
        except UnreadablePlace:
            refusals += 1
    assert 0 < refusals < ROUNDS

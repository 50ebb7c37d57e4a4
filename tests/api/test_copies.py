"""A replay in other processes and threads."""

import copy
import gc
import multiprocessing
import pickle
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import joblib
import numpy as np
import pandas as pd
import pytest

from volcp_tui import Replay


@pytest.fixture(params=["paper", "robust"])
def replay_of(request):
    return partial(Replay.from_prices, model=request.param)


def run_python(code, *arguments):
    result = subprocess.run([sys.executable, "-c", code, *arguments], capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout


@pytest.mark.slow
def test_a_replay_and_a_snapshot_unpickle_in_a_new_process(replay_of, prices, tmp_path):
    replay = replay_of(prices)
    (tmp_path / "saved").write_bytes(pickle.dumps((replay, replay.at())))
    code = (
        "import pickle, sys\n"
        "replay, snapshot = pickle.load(open(sys.argv[1], 'rb'))\n"
        "print(replay.at().tickers.vol.tolist(), snapshot.tickers.vol.tolist())"
    )
    vols = replay.at().tickers.vol.tolist()
    assert run_python(code, tmp_path / "saved") == f"{vols} {vols}\n"


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, lambda replay: pickle.loads(pickle.dumps(replay))])
@pytest.mark.many_cases
def test_a_copy_outlives_its_original_and_goes_its_own_way(replay_of, prices, duplicate):
    original = replay_of(prices[:-5], leverage=0.5)
    expected = original.at().tickers
    twin = duplicate(original)
    original.append(2 * prices[-5:])
    del original
    gc.collect()
    litter = [np.full(len(prices) - 6, 1e9) for _ in range(500)]  # takes over the memory that was freed
    pd.testing.assert_frame_equal(twin.at().tickers, expected)
    del litter
    whole = replay_of(prices, leverage=0.5)
    pd.testing.assert_frame_equal(twin.append(prices[-5:]).at().tickers, whole.at().tickers)


@pytest.mark.slow
def test_a_spawned_pool_takes_a_replay_and_gives_back_a_snapshot(replay_of, prices):
    replay = replay_of(prices)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        snapshot = pool.submit(replay.at, "2021-03").result()
    pd.testing.assert_frame_equal(snapshot.tickers, replay.at("2021-03").tickers)


@pytest.mark.slow
def test_joblib_may_map_a_replays_arrays_read_only(replay_of, prices, tmp_path):
    joblib.dump(replay_of(prices[:-5]), tmp_path / "saved")
    mapped = joblib.load(tmp_path / "saved", mmap_mode="r")
    pd.testing.assert_frame_equal(mapped.at().tickers, replay_of(prices[:-5]).at().tickers)
    pd.testing.assert_frame_equal(mapped.append(prices[-5:]).at().tickers, replay_of(prices).at().tickers)


def test_concurrent_appends_lose_nothing(replay_of, prices):
    replay = replay_of(prices[:-40])
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(replay.append, [prices.iloc[[row]] for row in range(-40, 0)]))
    assert len(replay.dates) == len(prices)
    pd.testing.assert_frame_equal(replay.at().tickers, replay_of(prices).at().tickers)


@pytest.mark.parametrize("first_line", ["from volcp_tui import Replay", "import numpy, pandas, numba, scipy.optimize"])
@pytest.mark.slow
def test_a_thread_may_filter_after_the_main_script_has_ended(first_line):
    code = (
        f"{first_line}\n"
        "import threading, numpy as np, pandas as pd\n"
        "def work():\n"
        "    threading.main_thread().join()\n"
        "    from volcp_tui import Replay\n"
        "    values = np.random.default_rng(0).uniform(9, 10, (9, 300))\n"
        "    prices = pd.DataFrame(values, pd.bdate_range('2020', periods=9))\n"
        "    print(Replay.from_prices(prices).at().distances.shape)\n"
        "threading.Thread(target=work).start()"
    )
    assert run_python(code) == "(300, 300)\n"

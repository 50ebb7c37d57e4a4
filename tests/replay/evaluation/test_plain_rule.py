import numpy as np
import pandas as pd
import pytest

from tests.support.bars import simulated_bars, write_bars
from tests.support.cli import volcp


def alarm_steps(ratios, factor):
    is_on = (ratios >= factor * (1 - 1e-12)).tolist()
    return [step for step in range(150, len(is_on) - 22) if is_on[step] and not any(is_on[step - 21 : step])]


def test_the_rule_is_set_to_as_many_alarms_as_the_model_and_judged_alike(tmp_path):
    sigmas = np.where(np.arange(1200) % 300 < 200, 0.01, 0.025)
    closes = pd.DataFrame({f"T{n}": simulated_bars(1200, n, sigmas=sigmas).Close for n in range(4)})
    command = ("score", write_bars(tmp_path / "x.csv", closes), "--model", "robust")
    score = volcp(*command, "--format", "json").json
    rule = score["plain_rule"]
    changes = []
    for _, sizes in np.log(closes).diff().abs()[1:].items():
        ratios = sizes.ewm(halflife=10).mean() / sizes.ewm(halflife=50).mean()
        for power, factor in ((1, rule["rise_factor"]), (-1, rule["fall_factor"])):
            for step in alarm_steps(ratios**power, factor):
                before = np.sort(sizes.iloc[step - 83 : step - 20])[:-3].mean()
                changes.append((np.sort(sizes.iloc[step + 1 : step + 22])[:-1].mean() / before) ** power)
    assert len(changes) == rule["alarms"] == score["alarms"] > 10
    assert rule["borne_out"] == pytest.approx(np.mean(np.array(changes) >= 1.25))
    assert rule["wrong_way"] == pytest.approx(np.mean(np.array(changes) < 1))
    printed = next(line for line in volcp(*command).out.splitlines() if line.startswith("Plain rule")).split()
    assert printed[:4] == ["Plain", "rule", str(len(changes)), f"{rule['borne_out']:.0%}"]
    assert printed[-1] == f"{rule['caught_early']:.0%}"
    assert rule["caught_early"] <= rule["caught"]

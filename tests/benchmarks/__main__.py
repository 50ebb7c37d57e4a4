"""Measure volcp beside its peers: python -m tests.benchmarks SP500_DIR [SECTION ...]"""

import argparse
import os
import platform
import tempfile
from pathlib import Path

from tests.benchmarks import app, engine, forecasts, models, scale, textual_means

SECTIONS = {
    "engine": engine.measure,
    "keys": app.measure_keys,
    "launch": app.measure_launch,
    "memory": app.measure_memory,
    "support": engine.measure_support,
    "textual": textual_means.measure_textual,
    "scale": scale.measure,
    "models": models.measure,
    "forecasts": forecasts.measure,
}


def main():
    parser = argparse.ArgumentParser("python -m tests.benchmarks", description=__doc__)
    parser.add_argument("data", type=Path, help="QuantQuote's 500 daily files")
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)} (default: all)")
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - SECTIONS.keys():
        parser.error(f"no section {unknown.pop()}")
    print(f"{platform.platform()}, Python {platform.python_version()}, {os.cpu_count()} cores")
    with tempfile.TemporaryDirectory() as config:
        os.environ["XDG_CONFIG_HOME"] = config
        for name in arguments.sections or SECTIONS:
            print(f"\n{name}", flush=True)
            SECTIONS[name](arguments.data.resolve())


main()

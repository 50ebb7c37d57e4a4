"""Measure volcp beside other tools: python -m tests.benchmarks SP500_DIR [--quick] [SECTION ...]"""

import argparse
import compileall
import os
import platform
import tempfile
from pathlib import Path

import volcp_tui
from tests.benchmarks import app, book, engine, forecasts, models, outlook, peers, ranges, scale, textual_means, timing

SECTIONS = {
    "engine": engine.measure,
    "keys": app.measure_keys,
    "launch": app.measure_launch,
    "listing": app.measure_listing,
    "commands": app.measure_commands,
    "memory": app.measure_memory,
    "support": engine.measure_support,
    "textual": textual_means.measure_textual,
    "scale": scale.measure,
    "models": models.measure,
    "ranges": ranges.measure,
    "peers": peers.measure,
    "outlook": outlook.measure,
    "book": book.measure,
    "episodes": models.measure_episodes,
    "forecasts": forecasts.measure,
}
QUICK_SECTIONS = ("engine", "keys", "launch")


def main():
    parser = argparse.ArgumentParser("python -m tests.benchmarks", description=__doc__)
    parser.add_argument("data", type=Path, help="QuantQuote's 500 daily files")
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)} (default: all)")
    parser.add_argument("--quick", action="store_true", help=f"fewer repeats, and by default only {QUICK_SECTIONS}")
    arguments = parser.parse_intermixed_args()
    timing.EFFORT.is_quick = arguments.quick
    if unknown := set(arguments.sections) - SECTIONS.keys():
        parser.error(f"no section {unknown.pop()}")
    # An installed package has its bytecode, which a checkout lacks if Python is told not to write any.
    compileall.compile_dir(Path(volcp_tui.__file__).parent, quiet=1)
    print(f"{platform.platform()}, Python {platform.python_version()}, {os.cpu_count()} cores")
    with tempfile.TemporaryDirectory() as config:
        os.environ["XDG_CONFIG_HOME"] = os.environ["XDG_STATE_HOME"] = os.environ["XDG_CACHE_HOME"] = config
        for name in arguments.sections or (QUICK_SECTIONS if arguments.quick else SECTIONS):
            print(f"\n{name}", flush=True)
            SECTIONS[name](arguments.data.resolve())


main()

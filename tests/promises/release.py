"""A release: a folder with what it wrote, and a module with the calls that made it do so.

In the module, OUTPUTS has the name of each saved output and the command line that gave it, run in the folder.
EXIT_CODES has more command lines, and SIMULATION the flags of one. EXPRESSIONS are from docs/python.md, over the names
that `python_names` gives.
"""

import datetime as dt
import json
import re
from importlib import import_module
from pathlib import Path

import numpy as np
import pandas as pd

from tests.support.cli import volcp


class Release:
    def __init__(self, version):
        self.version = version
        suffix = "_".join(version.split(".")[:2])
        self.folder = Path(__file__).parent / f"release_{suffix}"
        self.cases = import_module(f"tests.promises.cases_{suffix}")

    def __str__(self):
        return self.version

    def read_json(self, name):
        return json.loads((self.folder / name).read_text(encoding="utf-8"))


def flags_offered(command):
    """Each flag in the command's help, with its choices or the name of its value."""
    return dict(re.findall(r"(?m)^  (?:-h, )?(--[\w-]+)(?: (\S+))?", volcp(*command.split(), "--help-all").out))


def describe(value):
    """A result and its types as JSON values. A subclass of a plain type counts as that type."""
    if isinstance(value, pd.DataFrame):
        return {"index": describe(value.index), "DataFrame": {name: describe(value[name].to_numpy()) for name in value}}
    if isinstance(value, pd.Series):
        return {"index": describe(value.index), "name": value.name, "Series": describe(value.to_numpy())}
    if isinstance(value, pd.Index):
        kind = "DatetimeIndex" if isinstance(value, pd.DatetimeIndex) else "Index"  # pandas 3 may make it a range
        return {"name": value.name, kind: describe(value.to_numpy())}
    if isinstance(value, np.ndarray):
        items = value.astype(str) if value.dtype.kind == "M" else value
        return {"dtype": str(value.dtype), "array": describe(items.tolist())["list"]}
    if isinstance(value, dict):
        return {"dict": {repr(key): describe(item) for key, item in value.items()}}
    if isinstance(value, list | tuple):
        return {type(value).__name__: [describe(item) for item in value]}
    if isinstance(value, dt.date):
        return {type(value).__name__: value.isoformat()}
    return "nan" if value != value else value

"""The command line, called in this process."""

import io
import json
import warnings
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass

import pandas as pd

from volcp_tui.cli.main import main


@dataclass
class Result:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def csv(self):
        with warnings.catch_warnings(action="ignore"):  # newer pandas reads exactly without being asked
            return pd.read_csv(io.StringIO(self.out), float_precision="round_trip")


def volcp(*words):
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        try:
            code = main([str(word) for word in words])
        except SystemExit as stop:
            code = stop.code
    return Result(code, out.getvalue(), err.getvalue())

"""Save what a release gives, with that release first on the path: python -P -m tests.promises.record

The prices and the hand-written settings in the release's folder are its input, and are left as they are.
"""

import asyncio
import json
import os
import re
import shutil
from pathlib import Path

from tests.promises.release import Release, describe, flags_offered
from tests.support.cli import volcp
from volcp_tui import __version__


def record_interface(cases):
    commands = re.findall(r"(?m)^  (\w+) ", volcp("--help").out.partition("commands:")[2].partition("examples:")[0])
    flags = {}
    for command in ["", *commands]:
        listed = flags_offered(command).items()
        flags[command] = " ".join(f"{flag}={words}" if "|" in words else flag for flag, words in listed)
    return {"flags": flags, "exit_codes": {line: volcp(*line.split()).code for line in cases.EXIT_CODES}}


def main():
    release = Release(__version__)
    cases = release.cases
    os.chdir(release.folder)
    asyncio.run(cases.save_files())
    for folder in ("outputs", "simulated"):
        shutil.rmtree(folder, ignore_errors=True)
    Path("outputs").mkdir()
    for name, line in cases.OUTPUTS.items():
        result = volcp(*line.split())
        assert result.code == 0, result.err
        Path("outputs", name).write_text(result.out, encoding="utf-8")
    volcp("simulate", "simulated", *cases.SIMULATION.split())

    names = cases.python_names()
    results = {line.strip(): describe(eval(line.strip(), names)) for line in cases.EXPRESSIONS}
    lines = (f"{json.dumps(expression)}: {json.dumps(result)}" for expression, result in results.items())
    Path("python.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
    Path("interface.json").write_text(json.dumps(record_interface(cases), indent=1) + "\n")


if __name__ == "__main__":
    main()

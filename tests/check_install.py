"""Install a wheel or URL into a clean environment and run it from elsewhere, with nothing writable.

python -m tests.check_install dist/volcp-1.0.0-py3-none-any.whl
"""

import json
import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

from tests.support.terminal import Terminal

# Root writes anywhere unless it gives up this capability.
AS_A_USER = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"] if os.geteuid() == 0 else []


def check(requirement, root):
    venv.create(root / "env", with_pip=True, symlinks=True)
    subprocess.run([root / "env/bin/pip", "install", "-q", requirement], check=True)
    (root / "home").mkdir()
    subprocess.run(["chmod", "-R", "a-w", root], check=True)
    volcp = [
        *AS_A_USER,
        "env",
        "-i",
        f"HOME={root / 'home'}",
        "TERM=xterm-256color",
        "LANG=C.UTF-8",
        root / "env/bin/volcp",
    ]

    snapshot = json.loads(subprocess.check_output([*volcp, "snapshot", "--format", "json"], cwd=root))
    assert (snapshot["date"], len(snapshot["tickers"])) == ("2008-09-12", 34)
    with Terminal(volcp, cwd=root) as terminal:
        terminal.wait_for("Polish zloty")
        terminal.send("t")
        terminal.wait_for("The theme is not remembered")
        terminal.send("q")
        assert terminal.exit_code() == 0
    assert not [*root.rglob("*.nbc"), *(root / "home").iterdir()], "the install or the home was written to"
    print(f"{Path(requirement).name} runs from a read-only install and home")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        try:
            check(sys.argv[1], Path(folder))
        finally:
            subprocess.run(["chmod", "-R", "u+w", folder], check=True)

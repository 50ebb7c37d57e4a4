"""The docs' commands, code and tour, run as written."""

import re
import shlex
import tomllib
from pathlib import Path

import pytest

from tests.support.app import running
from tests.support.cli import volcp
from volcp_tui import Replay
from volcp_tui.prices.notes import KINDS
from volcp_tui.settings.options import OPTIONS
from volcp_tui.ui.actions.table import COMMANDS
from volcp_tui.ui.preferences import load_keys

ROOT = Path(__file__).parent.parent
PAGES = {path.name: path.read_text(encoding="utf-8") for path in sorted((ROOT / "docs").glob("*.md"))}


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", PAGES[page], re.DOTALL)


@pytest.mark.parametrize("page", [page for page in PAGES if "```sh\nvolcp" in PAGES[page]])
@pytest.mark.many_cases
def test_the_commands_run(page, folder, monkeypatch):
    monkeypatch.chdir(folder.parent)
    for line in "".join(blocks(page, "sh")).splitlines():
        result = volcp(*shlex.split(line)[1:])
        assert result.code == 0, (line, result.err)


@pytest.mark.slow
def test_the_python_runs():
    names = {}
    exec("".join(blocks("python.md", "python")), names)
    assert isinstance(names["fitted"], Replay)


def test_the_keys_file_loads(config_home):
    config_home.mkdir()
    (config_home / "keys.toml").write_text(example := blocks("views.md", "toml")[0])
    assert load_keys().keys() == tomllib.loads(example).keys()


@pytest.mark.slow
async def test_the_tour_shows_what_it_says_in_bold():
    steps = re.findall(r"(?m)^\| (?:`(.+?)` )?\| (.*\*\*.*) \|$", PAGES["tour.md"])
    assert len(steps) == 11
    async with running(preset="analyst", holdings=ROOT / "docs/book.csv") as user:
        for keys, story in steps:
            await user.press(*({"⏎": "enter", "⎋": "escape"}.get(key, key) for key in keys))
            for phrase in re.findall(r"\*\*(.+?)\*\*", story):
                assert phrase in user.text, user.text


def test_every_setting_key_note_and_column_is_documented(sample):
    columns = [*sample.history("USD"), *sample.at().clusters, *sample.events()]
    on_notes = PAGES["input.md"] + PAGES["mending.md"]
    for text, names in ((PAGES["commands.md"], [*OPTIONS, *columns]), (PAGES["views.md"], COMMANDS), (on_notes, KINDS)):
        assert [name for name in names if f"`{name}`" not in text] == []


def anchors(path):
    """Those that GitHub makes of the page's headings."""
    prose = re.sub(r"(?ms)^```.*?^```", "", path.read_text(encoding="utf-8"))
    headings = re.findall(r"(?m)^#+ (.+)$", prose)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links_lead_somewhere():
    broken = []
    for path in [*(ROOT / name for name in ("README.md", "CHANGELOG.md", "CONTRIBUTING.md")), *ROOT.glob("docs/*.md")]:
        for file, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", path.read_text(encoding="utf-8")):
            target = path.parent / file if file else path
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{path.name}: {file}#{anchor}")
    assert broken == []

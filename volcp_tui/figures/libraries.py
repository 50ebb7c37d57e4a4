"""The check for the `report` extra. It imports neither library, so it is instant."""

from importlib.util import find_spec

from volcp_tui.errors import InputError

_LIBRARIES = ("matplotlib", "jinja2")


def require_report_libraries() -> None:
    if any(find_spec(module) is None for module in _LIBRARIES):
        command = f"pip install {' '.join(_LIBRARIES)}"
        raise InputError(f"reports and plots need two libraries; install them beside volcp with: {command}")

"""The parser, its help and shell completion. This imports no numeric library, so that help is instant."""

import argparse
import re
from argparse import SUPPRESS, BooleanOptionalAction
from collections.abc import Callable, Sequence
from typing import Any, NoReturn

from volcp_tui.cli.flags import APP, COMMANDS, Flag, command_named
from volcp_tui.errors import InputError, suggestion
from volcp_tui.settings import parsers
from volcp_tui.settings.options import OPTIONS, Option, Topic
from volcp_tui.settings.values import MODEL_TRAITS, Settings
from volcp_tui.support.text import quoted
from volcp_tui.version import VERSION

_TOPIC_TITLES = {Topic.MODEL: "model", Topic.CLUSTERING: "clusters", Topic.READING: "input", Topic.SHOWN: "shown"}
_COMPLETE_FILES = {"bash": "_shtab_compgen_files", "zsh": "_files", "tcsh": "f"}
_CONFIG = Flag("--config", "a settings file, laid over the folder's volcp.toml", "FILE", parsers.path)


def parse(argv: Sequence[str]) -> tuple[str | None, argparse.Namespace]:
    """The command, or None for the app, and its arguments. A setting is among them only if it was given."""
    name = argv[0] if argv and argv[0] in COMMANDS else None
    words = argv[1:] if name else argv
    arguments, unknown = _make_parser(name).parse_known_intermixed_args(words)
    if unknown:
        raise _unknown_flag_error(name, unknown)
    return name, arguments


def completion_script(shell: str) -> str:
    import shtab

    root = argparse.ArgumentParser("volcp")
    _add_flags(root, None)
    subparsers = root.add_subparsers()
    for name, command in COMMANDS.items():
        parser = subparsers.add_parser(name, help=command.summary)
        _add_paths(parser, name)
        _add_flags(parser, name)
    # The first word may be a path as well as a command, which argparse cannot express.
    return re.sub(r"(?m)^complete (?=-)", "complete -o default ", shtab.complete(root, shell))


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(message.removeprefix("argument "))


def _make_parser(name: str | None) -> _Parser:
    command = command_named(name)
    program = f"volcp {name}" if name else "volcp"
    usage = f"{program} DIR [flags]" if name == "simulate" else f"{program} [PATH ...] [flags]"
    description = command.summary[0].upper() + command.summary[1:].rstrip(".") + "."
    if name is None:
        usage += "\n       volcp COMMAND [PATH ...] [flags]"
        description += "\n\ncommands:\n" + "\n".join(f"  {word:<11}{each.summary}" for word, each in COMMANDS.items())
    description += "\n\nexamples:\n  " + "\n  ".join(command.examples)
    formatter = argparse.RawDescriptionHelpFormatter
    parser = _Parser(program, usage, description, formatter_class=formatter, allow_abbrev=False)
    _add_paths(parser, name)
    _add_flags(parser, name)
    return parser


def _add_paths(parser: argparse.ArgumentParser, name: str | None) -> None:
    metavar, help = "PATH", "price files or folders (default: the sample)"
    if name == "simulate":
        metavar, help = "DIR", "a new or empty directory"
    action: Any = parser.add_argument("paths", nargs="*", metavar=metavar, help=help)
    action.complete = _COMPLETE_FILES


def _add_flags(parser: argparse.ArgumentParser, name: str | None) -> None:
    for flag in (*command_named(name).flags, _CONFIG):
        _add_flag(parser, flag)
    parser.add_argument("--version", action="version", version=f"volcp {VERSION}")
    sections = {topic: parser.add_argument_group(title) for topic, title in _TOPIC_TITLES.items()}
    for option in OPTIONS.values():
        _add_option(sections[option.topic], option)


def _add_option(section: Any, option: Option) -> None:
    if option.is_switch:
        section.add_argument(option.flag, action=BooleanOptionalAction, default=SUPPRESS, help=option.help)
        return
    help = f"{option.only_for}: {option.help}" if option.only_for else option.help
    default = _default_text(option)
    if default:
        help += f" (default: {default})"
    _add_flag(section, Flag(option.flag, help, option.metavar, option.parse, SUPPRESS, option.choices))


def _default_text(option: Option) -> str:
    defaults = Settings()
    if option.name == "cut":
        return f"{defaults.clustering.height:g} for {defaults.clustering.metric}"
    if option.name == "hazard":
        return ", ".join(f"{traits.default_hazard:g} for {model}" for model, traits in MODEL_TRAITS.items())
    default = option.value_in(defaults)
    return "" if default is None else str(default)


def _add_flag(section: Any, flag: Flag) -> None:
    if flag.parse is None:
        section.add_argument(flag.name, action="store_true", help=flag.help)
        return
    action = section.add_argument(
        flag.name,
        metavar=flag.metavar,
        type=_as_argument_type(flag.parse),
        choices=flag.choices or None,
        default=flag.default,
        help=flag.help.replace("%", "%%"),
    )
    if flag.metavar and flag.metavar.endswith("FILE"):
        action.complete = _COMPLETE_FILES


def _as_argument_type(parse: parsers.Parser) -> Callable[[str], Any]:
    """argparse would replace the message of any other exception with one of its own."""

    def convert(word: str) -> Any:
        try:
            return parse(word)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return convert


def _unknown_flag_error(name: str | None, unknown: list[str]) -> InputError:
    flag_like = [word for word in unknown if word.startswith("-")]
    word = (flag_like or unknown)[0].partition("=")[0]
    places = {"the app": APP, **COMMANDS}
    places_with_it = [place for place, command in places.items() if any(flag.name == word for flag in command.flags)]
    if places_with_it:
        return InputError(f"{word} is a flag of {', '.join(places_with_it)} only")
    known = [flag.name for flag in (*command_named(name).flags, _CONFIG)]
    known += [option.flag for option in OPTIONS.values()]
    return InputError(f"unknown flag {quoted(word)}{suggestion(word, [*known, '--help', '--version'])}")

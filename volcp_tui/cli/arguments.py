"""The parser, its help and shell completion. This imports no numeric library, so that help is instant."""

import argparse
import os
import re
from argparse import SUPPRESS, BooleanOptionalAction
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NoReturn

from volcp_tui.cli.commands import COMMANDS, app
from volcp_tui.cli.flags import Command, Flag
from volcp_tui.cli.invocation import Operand, refuse_tickers
from volcp_tui.errors import InputError, suggestion
from volcp_tui.prices.files.discovery import is_pipe
from volcp_tui.settings import parsers
from volcp_tui.settings.options import OPTIONS, Option, Topic
from volcp_tui.settings.values import MODEL_TRAITS, Settings
from volcp_tui.support.text import quoted
from volcp_tui.version import VERSION

_TOPIC_TITLES = {Topic.CLUSTERING: "clusters", Topic.READING: "input"}
_LIKENESS_TO_A_COMMAND = 0.7
_COMPLETE_FILES = {"bash": "_shtab_compgen_files", "zsh": "_files", "tcsh": "f"}
_COMMON_FLAGS = (
    Flag("--config", "a settings file, laid over the folder's volcp.toml", "FILE", parsers.path, is_everyday=False),
    Flag("--no-cache", "read the files afresh, and keep nothing in the cache", is_everyday=False),
)
_HELP_ALL = "--help-all"
_HELP_COLUMN = 26


def parse(argv: Sequence[str]) -> tuple[Command, argparse.Namespace]:
    """The command and its arguments. A setting is among them only if it was given."""
    name = argv[0] if argv and argv[0] in COMMANDS else None
    command = COMMANDS[name] if name else app
    parser = _make_parser(name, command, is_brief=_HELP_ALL not in argv)
    arguments, unknown = parser.parse_known_intermixed_args(argv[1:] if name else argv)
    if unknown:
        raise _unknown_flag_error(command, unknown)
    if command.operand is Operand.NEW_FOLDER and len(arguments.paths) != 1:
        raise InputError(f"{name} takes one directory to write, as in: volcp {name} demo/")
    if command is app and not arguments.completion:
        _check_paths_of_app(arguments.paths)
    return command, arguments


def _check_paths_of_app(words: list[str]) -> None:
    # The app takes its keys from standard input, and reads its files again when they change.
    for path in filter(is_pipe, map(Path, words)):
        raise InputError(f"{path}: the app cannot read a pipe; save it to a file, or run: volcp snapshot {path}")
    if not words or os.path.lexists(Path(words[0])):
        return
    if words[0] in COMMANDS:
        raise InputError(f"the command comes first, as in: volcp {words[0]} PATH [flags]")
    refuse_tickers(words)
    hint = suggestion(words[0], COMMANDS, _LIKENESS_TO_A_COMMAND)
    raise InputError(f"{Path(words[0])}: no such file or directory{hint}")


def completion_script(shell: str) -> str:
    import shtab

    root = argparse.ArgumentParser("volcp", add_help=False)
    _add_flags(root, app, is_brief=False, has_paths=False)
    subparsers = root.add_subparsers()
    for name, command in COMMANDS.items():
        parser = subparsers.add_parser(name, help=command.summary, add_help=False)
        _add_flags(parser, command, is_brief=False, has_paths=True)
    # The first word may be a path as well as a command, which argparse cannot express.
    return re.sub(r"(?m)^complete (?=-)", "complete -o default ", shtab.complete(root, shell))


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(message.removeprefix("argument "))


def _make_parser(name: str | None, command: Command, is_brief: bool) -> _Parser:
    program = f"volcp {name}" if name else "volcp"
    usage = f"{program} {command.operand.value[0]} [flags]"
    description = command.summary[0].upper() + command.summary[1:].rstrip(".") + "."
    if name is None:
        usage += "\n       volcp COMMAND [PATH ...] [flags]"
        description += "\n\ncommands:\n" + "\n".join(f"  {word:<11}{each.summary}" for word, each in COMMANDS.items())
    description += "\n\nexamples:\n  " + "\n  ".join(command.examples)
    formatter = partial(argparse.RawDescriptionHelpFormatter, max_help_position=_HELP_COLUMN)
    parser = _Parser(program, usage, description, formatter_class=formatter, add_help=False, allow_abbrev=False)
    _add_flags(parser, command, is_brief, has_paths=True)
    return parser


def _add_paths(section: Any, command: Command) -> None:
    usage, help = command.operand.value
    action = section.add_argument("paths", nargs="*", metavar=usage.strip("[ .]"), help=help)
    if command.operand is not Operand.TICKERS:
        action.complete = _COMPLETE_FILES


def _add_flags(parser: argparse.ArgumentParser, command: Command, is_brief: bool, has_paths: bool) -> None:
    """The everyday ones come first. A brief parser takes the others too, but its help leaves them out."""
    first = parser.add_argument_group("arguments")
    if has_paths:
        _add_paths(first, command)
    for name in command.everyday:
        _add_option(first, OPTIONS[name], is_listed=True)
    for flag in (*command.flags, *_COMMON_FLAGS):
        _add_flag(first, flag if flag.is_everyday or not is_brief else replace(flag, help=SUPPRESS))
    version = f"volcp {VERSION}"
    first.add_argument(
        "--version", action="version", version=version, help=SUPPRESS if is_brief else "print the version"
    )
    first.add_argument("-h", "--help", action="help", help=SUPPRESS if is_brief else "list the everyday flags")
    first.add_argument(_HELP_ALL, action="help", help="list every flag")
    sections = {topic: parser.add_argument_group(_TOPIC_TITLES.get(topic, topic)) for topic in command.topics}
    own_flags = {flag.name for flag in command.flags}
    for option in OPTIONS.values():
        if option.name not in command.everyday and option.flag not in own_flags:
            _add_option(sections.get(option.topic, first), option, option.topic in sections and not is_brief)


def _add_option(section: Any, option: Option, is_listed: bool) -> None:
    help = _help_of(option) if is_listed else SUPPRESS
    if option.is_switch:
        section.add_argument(option.flag, action=BooleanOptionalAction, default=SUPPRESS, help=help)
    else:
        _add_flag(section, Flag(option.flag, help, option.metavar, option.parse, SUPPRESS, option.choices))


def _help_of(option: Option) -> str:
    help = f"{option.only_for}: {option.help}" if option.only_for else option.help
    default = "" if option.is_switch else _default_text(option)
    return f"{help} (default: {default})" if default else help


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
        action="append" if flag.is_repeatable else "store",
        metavar=flag.metavar,
        type=_as_argument_type(flag.parse),
        choices=flag.choices or None,
        default=flag.default,
        help=flag.help.replace("%", "%%"),
    )
    if flag.metavar and flag.metavar.endswith(("FILE", "DIR")):
        action.complete = _COMPLETE_FILES


def _as_argument_type(parse: parsers.Parser) -> Callable[[str], Any]:
    """argparse would replace the message of any other exception with one of its own."""

    def convert(word: str) -> Any:
        try:
            return parse(word)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return convert


def _unknown_flag_error(command: Command, unknown: list[str]) -> InputError:
    flag_like = [word for word in unknown if word.startswith("-")]
    word = (flag_like or unknown)[0].partition("=")[0]
    places = {"the app": app, **COMMANDS}
    places_with_it = [place for place, each in places.items() if any(flag.name == word for flag in each.flags)]
    if places_with_it:
        return InputError(f"{word} is a flag of {', '.join(places_with_it)} only")
    known = [flag.name for flag in (*command.flags, *_COMMON_FLAGS)]
    known += [option.flag for option in OPTIONS.values()]
    return InputError(f"unknown flag {quoted(word)}{suggestion(word, [*known, '--help', _HELP_ALL, '--version'])}")

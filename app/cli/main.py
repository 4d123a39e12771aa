"""The `ictonet` command: which subcommand, and how errors end."""

import gc
import os
import sys
from argparse import ArgumentParser, RawDescriptionHelpFormatter
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from ..model.errors import IctonetError

COMMANDS = {
    "info": "describe a recording",
    "analyze": "analyse a recording, and write tables, figures and a report",
    "cohort": "analyse many patients, and write the cohort's statistics",
    "simulate": "write a simulated recording",
}


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see {self.prog} --help)\n")


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    name = words.pop(0) if words and words[0] in COMMANDS else "window"
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a console's code page may lack µ or a file's letters
            stream.reconfigure(errors="backslashreplace")
    if name in COMMANDS:
        # Imports and figures make millions of small objects, which the default scans too often.
        gc.set_threshold(50_000, 3, 3)
    try:
        command = import_module(f".{name}", __package__)
        parser = _parser(name)
        command.add_arguments(parser)
        command.run(parser.parse_args(words))
    except KeyboardInterrupt:
        return _fail("interrupted; finished parts are kept", 130)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (IctonetError, OSError) as error:
        return _fail(str(error))
    except Exception as error:
        from ..io.fault_log import log_fault

        return _fail(f"unexpected {type(error).__name__}: {error} (logged in {log_fault(error)})")
    return 0


def _parser(name: str) -> ArgumentParser:
    # Abbreviations would be a promise that no later flag may begin alike.
    if name in COMMANDS:
        return _Parser(f"ictonet {name}", description=COMMANDS[name], allow_abbrev=False)
    others = "\n".join(f"  ictonet {command:<10}{purpose}" for command, purpose in COMMANDS.items())
    return _Parser(
        "ictonet",
        description="View intracranial EEG and its networks. For research; not a medical device.",
        epilog=f"other commands, each with its own --help:\n{others}",
        formatter_class=RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )


def _fail(message: str, status: int = 1) -> int:
    print("ictonet:", " ".join(message.splitlines()), file=sys.stderr)
    return status

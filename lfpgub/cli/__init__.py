"""The command line. Exit status: 0 for a proven answer, 1 for a claim that fails, 2 for bad input, 3 if out of time."""

import argparse
import io
import os
import sys
import warnings
from collections.abc import Sequence

from lfpgub.cli import answers, files, worksheet
from lfpgub.cli.options import with_signed_values
from lfpgub.errors import LfpError, LfpWarning
from lfpgub.version import __version__


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="lfpgub", description="Exact linear fractional programming with blocks, by Chadha's method."
    )
    parser.add_argument("--version", action="version", version=f"lfpgub {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    answers.add_commands(commands)
    files.add_commands(commands)
    worksheet.add_commands(commands)
    options = parser.parse_args(with_signed_values(sys.argv[1:] if arguments is None else arguments))
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # A Windows code page has no Δ.
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", LfpWarning)
            warnings.showwarning = lambda message, *_, **__: print(f"warning: {message}", file=sys.stderr)
            status: int = options.run(options)
        sys.stdout.flush()
    except LfpError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Or Python would complain again on exit.
        return 141
    return status

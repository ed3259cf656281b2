"""The commands that describe, convert or copy files."""

import io
from argparse import Namespace
from pathlib import Path
from typing import Any

from lfpgub.api.problem import program_of
from lfpgub.cli.options import command, read_model
from lfpgub.errors import LfpError
from lfpgub.formats.files import suffix, write_whole
from lfpgub.model.names import counted
from lfpgub.views.problem import describe_structure
from lfpgub.views.text import as_text


def add_commands(commands: Any) -> None:
    parser = command(commands, "inspect", run_inspect)
    parser.add_argument("--picture", metavar="OUT", help="save the block structure as .png, .svg or .pdf")
    parser.add_argument("--dec", metavar="OUT", help="save the blocks as a .dec file")

    parser = command(commands, "convert", run_convert)
    parser.add_argument("output", metavar="OUT", help="the file to write: .lfp, .lp, .mps or .dec, perhaps with .gz")

    parser = command(commands, "notebooks", run_notebooks, reads_model=False)
    parser.add_argument("folder", metavar="DIR", nargs="?", default="lfpgub-notebooks", help="default: %(default)s")


def run_inspect(options: Namespace) -> int:
    """Print a model's sizes and block structure."""
    if options.picture and suffix(options.picture) not in (".png", ".svg", ".pdf"):
        raise LfpError(f"cannot tell the format of {options.picture}; end its name in .png, .svg or .pdf")
    problem = read_model(options)
    print(as_text(describe_structure(program_of(problem))))
    if options.dec:
        from lfpgub.formats.dec import dec_text

        write_whole(options.dec, dec_text(program_of(problem)))
    if options.picture:
        image = io.BytesIO()
        problem.plot().savefig(image, format=suffix(options.picture)[1:], dpi=150)
        write_whole(options.picture, image.getvalue())
    return 0


def run_convert(options: Namespace) -> int:
    """Write a model in another format, with no rounding.

    An .lp or .mps file gets the Charnes-Cooper linear program, whose optimum is the best ratio.
    """
    read_model(options).write(options.output)
    return 0


def run_notebooks(options: Namespace) -> int:
    """Copy the notebooks to a folder. A file that is already there is left as it is."""
    package = Path(__file__).parents[1]
    source = package / "notebooks" if (package / "notebooks").is_dir() else package.parent / "notebooks"
    copied = 0
    for path in sorted(path.relative_to(source) for path in source.rglob("*") if path.is_file()):
        if any(part.startswith((".", "__")) for part in path.parts):
            continue
        target, content = Path(options.folder, path), (source / path).read_bytes()
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            if not target.exists():
                write_whole(target, content)
                copied += 1
            elif target.read_bytes() != content:
                print(f"Kept your {target}; delete it to get the original.")
        except OSError as error:
            raise LfpError(f"cannot write {target}: {error.strerror}") from None
    print(f"Copied {counted(copied, 'file')}. Open them with: jupyter lab {options.folder}")
    return 0

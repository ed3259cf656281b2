"""Time solve and verify on models without many blocks: the files that are named, and the seeded shapes.

A linear model is set beside QSopt_ex, and a ratio beside HiGHS with Dinkelbach's method.
"""

import argparse
import warnings
from pathlib import Path
from tempfile import TemporaryDirectory

from compare import PEER_LIMIT, apart, beside, middle, ours
from peers import dinkelbach, qsopt_ex
from shapes import SHAPES, generate

import lfpgub

warnings.simplefilter("ignore", lfpgub.LfpWarning)


def peer(path):
    problem = lfpgub.read(path, relax=True)
    if problem.denominator.coefficients:
        return *dinkelbach(problem), "HiGHS"
    return *qsopt_ex(problem, PEER_LIMIT), "QSopt_ex"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", default=list(SHAPES), help=f"files, or from {', '.join(SHAPES)}")
    parser.add_argument("--runs", type=int, default=3, help="each time is the median of so many")
    options = parser.parse_args()
    with TemporaryDirectory() as folder:
        for model in options.models:
            path = Path(folder, f"{model}.lfp") if model in SHAPES else Path(model)
            if model in SHAPES:
                path.write_text(generate(model))
            rounds = [(apart(ours, path), apart(peer, path)) for _ in range(options.runs)]
            (seconds, _, status, value), (theirs, optimum, name) = map(middle, zip(*rounds))
            print(
                f"{path.name:20} {status:10} {seconds:5.2f} s |", beside(name, theirs, optimum, seconds, status, value)
            )


if __name__ == "__main__":
    main()

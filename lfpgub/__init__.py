"""Exact linear fractional programming with block-angular constraints, by Chadha's method.

>>> import lfpgub
>>> solution = lfpgub.solve(lfpgub.parse("maximize (3 x + 2 y) / (3 x + 1) subject to y <= 2"))
>>> solution.status, solution.value, solution.verify()
('optimal', Fraction(4, 1), True)

The names in ``__all__`` are the public interface. The modules below are not, and may change.
"""

from lfpgub.api.checking import Verdict, check
from lfpgub.api.generating import generate
from lfpgub.api.parametric import Parametric, parametric
from lfpgub.api.problem import Problem, parse, read
from lfpgub.api.sensitivity import Sensitivity
from lfpgub.api.solution import Interrupted, Solution, solve, verify
from lfpgub.api.tableau import Tableau
from lfpgub.api.trace import Step, Trace, trace
from lfpgub.errors import LfpError, LfpWarning, ParseError, VerificationError
from lfpgub.jupyter import explore, load_ipython_extension  # noqa: F401
from lfpgub.proof.certificate import Certificate
from lfpgub.version import __version__  # noqa: F401

__all__ = [
    "Certificate",
    "Interrupted",
    "LfpError",
    "LfpWarning",
    "Parametric",
    "ParseError",
    "Problem",
    "Sensitivity",
    "Solution",
    "Step",
    "Tableau",
    "Trace",
    "Verdict",
    "VerificationError",
    "check",
    "explore",
    "generate",
    "parametric",
    "parse",
    "read",
    "solve",
    "trace",
    "verify",
]

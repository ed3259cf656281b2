"""A point, as it is typed on one line."""

import re

from lfpgub.errors import LfpError, brief

_PAIR = re.compile(r"\s*([^=]+?)\s*=\s*([^\s,;=]+)(?:\s*[,;](?![0-9])|\s+|$)\s*")


def read_point(text: str) -> dict[str, str]:
    """From ``x1=2 x2=1/3``, or ``x1 = 2, x2 = 1/3``."""
    point, at = {}, 0
    while at < len(text):
        if not (match := _PAIR.match(text, at)) or match[1] in point:
            raise LfpError(f"a point takes each variable once, as in x1=2 x2=1/3, but found {brief(text[at:])!r}")
        point[match[1]], at = match[2], match.end()
    return point

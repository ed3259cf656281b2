"""Certificates as JSON. docs/certificates.md defines the format."""

import hashlib
import json
import re
from dataclasses import fields
from fractions import Fraction
from typing import Any

from lfpgub.errors import LfpError, ParseError, VerificationError, brief
from lfpgub.model.numbers import Q, fraction, whole_number
from lfpgub.model.program import MAXIMIZE, Program, Terms
from lfpgub.proof.certificate import Certificate

FORMAT, VERSION = "lfpgub-certificate", 1
_NUMBER = re.compile(r"-?[0-9]+(?:/0*[1-9][0-9]*)?")


def fingerprint(program: Program) -> str:
    """A hash of the mathematics and the names, whatever the file format, the order of the rows or the blocks.

    Stored certificates hold it, so within a version of the format it must never change.
    """

    def pairs(terms: Terms) -> list[list[str]]:
        return [[name, str(terms[name])] for name in sorted(terms)]

    def ends(*limits: Q | None) -> list[str | None]:
        return [None if limit is None else str(limit) for limit in limits]

    statement = [
        "max" if program.sense == MAXIMIZE else "min",
        *([pairs(part.terms), str(part.constant)] for part in (program.numerator, program.denominator)),
        [
            [row.name, pairs(row.terms), *ends(row.lower, row.upper)]
            for row in sorted(program.rows, key=lambda r: r.name)
        ],
        [[name, *ends(*program.interval(name))] for name in sorted(program.variables)],
    ]
    return "sha256:" + hashlib.sha256(json.dumps(statement, separators=(",", ":")).encode()).hexdigest()


def certificate_json(program: Program, certificate: Certificate) -> str:
    def stored(value: Any) -> Any:
        if isinstance(value, dict):
            return {name: str(Q(entry)) for name, entry in value.items()}
        return str(Q(value)) if isinstance(value, Fraction) else value

    evidence = {field: stored(value) for field, value in vars(certificate).items() if value is not None}
    return (
        json.dumps({"format": FORMAT, "version": VERSION, "model": fingerprint(program), **evidence}, indent=1) + "\n"
    )


def parse_certificate(text: str, source: str, program: Program) -> Certificate:
    """The certificate in the text, which must have been written for this program."""
    try:
        stored = json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise ParseError(f"not a whole certificate: {error.msg}", error.lineno, error.colno, source=source) from None
    except (RecursionError, ValueError) as error:
        raise LfpError(f"{source} is not a certificate: {brief(error, 80)}") from None
    if not isinstance(stored, dict) or stored.pop("format", None) != FORMAT:
        raise LfpError(f'{source} is not a certificate: it lacks "format": "{FORMAT}"')
    if type(version := stored.pop("version", None)) is not int or version != VERSION:
        raise LfpError(f"{source} has format version {brief(repr(version))}, but this lfpgub reads version {VERSION}")
    if stored.pop("model", None) != fingerprint(program):
        raise VerificationError(f"{source} was written for another model, or for this one read with other options")
    for field in stored.keys() - {field.name for field in fields(Certificate)}:
        raise LfpError(f"{source}: {brief(field)!r} is not a field of a certificate")
    status, sign = stored.pop("status", None), stored.pop("sign", None)
    if not isinstance(status, str) or not (sign is None or type(sign) is int):
        raise LfpError(f"{source}: the status must be a string, and any sign must be 1, -1 or 0")
    return Certificate(status, sign=sign, **{field: _exact(value, source, field) for field, value in stored.items()})


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(unique := dict(pairs)) < len(pairs):
        raise ValueError("a name stands twice in one object")
    return unique


def _exact(stored: Any, source: str, field: str) -> Any:
    def number(text: Any) -> Fraction:
        if not isinstance(text, str) or not _NUMBER.fullmatch(text):
            raise LfpError(f'{source}: {field} holds {brief(repr(text))}, but numbers are strings such as "-7/6"')
        return fraction(Q(*map(whole_number, text.split("/"))))

    if field == "value" or not isinstance(stored, dict):
        return number(stored)
    return {name: number(entry) for name, entry in stored.items()}

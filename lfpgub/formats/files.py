"""The one place where bytes on disk become text, and text goes to disk."""

import codecs
import os
import zlib
from pathlib import Path

from lfpgub.errors import LfpError, warn

FilePath = str | os.PathLike[str]

MAX_BYTES = 256 * 2**20
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def too_large(source: str) -> LfpError:
    return LfpError(f"{source} is larger than the limit of {MAX_BYTES // 2**20} MiB")


def suffix(path: FilePath) -> str:
    """The ending that tells a file's format, in lower case and before any ``.gz``."""
    return os.path.splitext(_name(path).lower().removesuffix(".gz"))[1]


def _name(path: FilePath) -> str:
    if not isinstance(path, str | os.PathLike) or not isinstance(name := os.fspath(path), str):
        raise LfpError(f"expected the path of a file, not {type(path).__name__}")
    return name


def read_text(path: FilePath, encoding: str | None = None) -> str:
    """The text of a file, gzipped or not, with every line ending in ``\\n``."""
    source = _name(path)
    if "\n" in source:
        raise LfpError("this is a text, not the name of a file; give it to lfpgub.parse")
    try:
        with open(path, "rb") as file:
            if os.fstat(file.fileno()).st_size > MAX_BYTES:
                raise too_large(source)
            if file.peek(2)[:2] == b"\x1f\x8b":
                import gzip

                data = gzip.GzipFile(fileobj=file).read(MAX_BYTES + 1)
            else:
                data = file.read(MAX_BYTES + 1)
    except LfpError:
        raise
    except (EOFError, zlib.error):
        raise LfpError(f"cannot read {source}: the gzip file is truncated or damaged") from None
    except (OSError, ValueError) as error:
        raise LfpError(f"cannot read {source}: {getattr(error, 'strerror', None) or error}") from None
    return decode(data, source, encoding)


def decode(data: bytes, source: str, encoding: str | None = None) -> str:
    """Text from bytes: in the given encoding, or the one the bytes show, or else Windows-1252 with a warning."""
    if len(data) > MAX_BYTES:
        raise too_large(source)
    if not isinstance(encoding, str | None):
        raise LfpError(f"encoding must be a name such as 'cp1251', not {type(encoding).__name__}")
    encoding = encoding or _evident_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise LfpError(f"{encoding!r} is not the name of a text encoding; try utf-8, cp1251 or shift_jis") from None
    except UnicodeError as error:
        at = getattr(error, "start", 0)
        if encoding:
            raise LfpError(f"{source} is not valid {encoding} text: it is damaged at byte {at}") from None
        text = data.decode("cp1252", errors="replace")
        if "\0" not in text:
            line = data.count(b"\n", 0, at) + 1
            warn(f"{source}, line {line}: not UTF-8, so read as Windows-1252; name the encoding if it is another")
    text = with_plain_line_ends(text)
    if "\0" in text:
        raise LfpError(f"{source} is not a text file; save it as plain text")
    return text


def with_plain_line_ends(text: str) -> str:
    """Without a byte-order mark or DOS's end-of-file mark, and with ``\\n`` for every kind of line end."""
    text = text.lstrip("\ufeff").rstrip("\x1a")
    for ending in ("\r\r\n", "\r\n", "\r", "\x85", "\u2028", "\u2029"):
        text = text.replace(ending, "\n") if ending[0] in text else text
    return text


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]  # Unmarked UTF-16 of mostly ASCII text has a zero in every other byte.
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if abs(even - odd) > len(head) // 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def write_whole(path: FilePath, content: str | bytes) -> None:
    """Write a file whole or not at all. Text is UTF-8, and a name ending in ``.gz`` is compressed."""
    data = content.encode() if isinstance(content, str) else content
    target = Path(_name(path))
    if target.suffix.lower() == ".gz":
        import gzip

        data = gzip.compress(data, mtime=0)
    try:
        if target.exists() and not target.is_file():
            target.write_bytes(data)  # A pipe or a device must not be replaced by a file.
        else:
            _replace(target.resolve(), data)
    except (OSError, ValueError) as error:
        raise LfpError(f"cannot write {os.fspath(path)}: {getattr(error, 'strerror', None) or error}") from None


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".{os.urandom(6).hex()}.part")
    try:
        with open(draft, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)

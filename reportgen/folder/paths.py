"""Names and paths that Windows accepts. Reports get such names on every system, since a folder may be a share."""

import hashlib
import ntpath
import os
import re
import sys
import unicodedata
from pathlib import Path, PurePath

from ..plain_text import printable

_DEVICE = re.compile(r"(CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(COM|LPT)[0-9¹²³])(?= *(\.|$))", re.IGNORECASE)
_FORBIDDEN = re.compile(r'[<>:"\\|?*\s]')
_MOST_STEM_BYTES = 232
"""File systems take 255; the rest is for a copy's number and the longest ending."""

FileSignature = tuple[int, int, int, int]


def safe_file(name: str) -> str:
    """A file's name that Windows will not mistake for a device, as it does CON with any ending.

    >>> safe_file("con.v2.pdf"), safe_file("Контур"), safe_file("CONVERTER")
    ('con_.v2.pdf', 'Контур', 'CONVERTER')
    """
    return f"{found[0]}_{name[found.end() :]}" if (found := _DEVICE.match(name)) else name


def safe_folder(path: str) -> str:
    """A relative path with no device's name in it, and no final dots or spaces, which Windows would drop.

    >>> safe_folder("цех 1./NUL/..")
    'цех 1_/NUL_/__'
    """
    return "/".join(safe_file(part.rstrip(". ").ljust(len(part), "_")) for part in path.split("/"))


def safe_name(name: str) -> str:
    """A report's name that is safe on Windows and short enough to take any of our endings."""
    folder, slash, stem = name.rpartition("/")
    if len(whole := os.fsencode(stem)) > _MOST_STEM_BYTES:
        start = stem.encode(errors="ignore")[: _MOST_STEM_BYTES - 10].decode(errors="ignore")
        stem = f"{start}~{hashlib.sha256(whole).hexdigest()[:8]}"
    return safe_folder(folder) + slash + safe_file(stem)


def portable_name(name: str) -> str:
    """A name for a file in an archive. It also replaces the characters that only Windows forbids.

    >>> portable_name('aux/блок "А": 5 шт.')
    'aux_/блок _А__ 5 шт.'
    """
    allowed = _FORBIDDEN.sub(lambda found: " " if found[0].isspace() else "_", printable(name))
    return safe_name("/".join(part or "_" for part in unicodedata.normalize("NFC", allowed).split("/")))


def why_windows_refuses(path: PurePath) -> str | None:
    """What is wrong with a path that a user asks us to write to. Windows itself would not always complain.

    >>> why_windows_refuses(PurePath("блок: 1.xlsx"))
    'В имени «блок: 1.xlsx» есть знак «:», недопустимый в Windows.'
    """
    for name in path.parts[bool(path.anchor) :]:
        if found := re.search(r'[<>:"|?*\x00-\x1f]', name):
            return f"В имени «{name}» есть знак «{found[0]}», недопустимый в Windows."
        if _DEVICE.match(name):
            return f"Имя «{name}» в Windows зарезервировано за устройством."
        if name.endswith((".", " ")) and name != "..":
            return f"Имя «{name}» оканчивается точкой или пробелом, что недопустимо в Windows."
    return None


def is_gone(path: Path) -> bool:
    """Whether a file or folder is known to be absent, because a folder above it can be listed and does not hold it.

    "Not found" alone proves nothing: Windows also says it of a path that is too long and of a share that is offline.
    """
    if os.path.exists(unlimited(path)):  # noqa: PTH110 (Path.exists raises where access is denied)
        return False
    try:
        with os.scandir(unlimited(path.parent)) as entries:
            return all(os.path.normcase(entry.name) != os.path.normcase(path.name) for entry in entries)
    except OSError:
        is_under_a_file = os.path.isfile(unlimited(path.parent))  # noqa: PTH113 (for the same reason)
        return is_under_a_file or (path.parent != path and is_gone(path.parent))


def real_path(path: Path) -> Path:
    """The path with its links followed, or as it is where the system cannot follow them, as on some virtual drives."""
    try:
        return unlimited(path).resolve()
    except OSError:
        return unlimited(path).absolute()


def signature_of(path: Path) -> FileSignature:
    """What the file system knows of a file that changes whenever the file is saved or replaced."""
    stat = unlimited(path).stat()
    return stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns, stat.st_ino


def unlimited(path: Path) -> Path:
    """The same place, spelled so that Windows lets paths below it run past 260 characters."""
    return Path(extended(str(path.absolute()))) if sys.platform == "win32" else path


def extended(path: str) -> str:
    r"""An absolute Windows path in its extended-length spelling.

    >>> print(extended("C:/отчеты/../out"), extended("//server/share/out"))
    \\?\C:\out \\?\UNC\server\share\out
    """
    path = ntpath.normpath(path)
    if path.startswith(("\\\\?\\", "\\\\.\\")):
        return path
    return f"\\\\?\\UNC{path[1:]}" if path.startswith("\\\\") else f"\\\\?\\{path}"

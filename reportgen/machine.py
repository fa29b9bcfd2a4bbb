"""Faults of the machine, which libraries report in many ways, and which must never be blamed on a file."""

import errno
import re
from collections.abc import Iterator
from contextlib import contextmanager

from .plain_text import printable

NO_MEMORY = "На компьютере не хватило оперативной памяти. Закройте другие программы и повторите."

_MEMORY_WORDS = re.compile(
    r"out of memory|error -4 while|can't allocate memory|cannot allocate memory|failed to map segment|std::bad_alloc",
    re.IGNORECASE,
)
"""How expat, Pillow, zlib, the dynamic loader and C++ put it."""
_WINDOWS_NO_MEMORY = (8, 14, 1450, 1455)
_REASONS = {
    errno.ENOSPC: "на диске нет места",
    errno.EDQUOT: "исчерпана квота на диске",
    errno.ENOENT: "файл или папка не найдены",
    errno.EACCES: "нет доступа или файл открыт в другой программе",
    errno.EPERM: "нет доступа или файл открыт в другой программе",
    errno.EBUSY: "файл открыт в другой программе",
    errno.EROFS: "диск доступен только для чтения",
    errno.EISDIR: "на месте файла находится папка",
    errno.ENOTDIR: "на месте папки находится файл",
    errno.EEXIST: "такой файл уже есть",
    errno.ENAMETOOLONG: "слишком длинное имя",
    errno.EFBIG: "превышен допустимый размер файла",
    errno.ELOOP: "ссылка ведет сама на себя",
    errno.EIO: "сбой чтения или записи на диске",
    errno.ESTALE: "потеряна связь с сетевым диском",
    errno.ENOMEM: "не хватило оперативной памяти",
    errno.EMFILE: "открыто слишком много файлов",
    errno.ENFILE: "открыто слишком много файлов",
    errno.EINVAL: "система отклонила операцию; возможно, в имени есть недопустимые знаки",
}
_WINDOWS_REASONS = {
    21: "диск не подключен",
    123: "в имени есть недопустимые знаки",
    206: "слишком длинный путь",
    **dict.fromkeys((53, 59, 64, 67, 1231), "сетевая папка недоступна"),
}
"""By Windows' own number, for errors that Python folds into a misleading `errno`."""
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_XML_WRITE_FAILURE = re.compile(r"IO_([A-Z_]+)")
"""lxml reports a failed write as an error of its own, with a text such as IO_ENOSPC."""


def is_out_of_memory(error: BaseException) -> bool:
    """Whether the error, or one that led to it, comes from a lack of memory.

    >>> import zlib
    >>> is_out_of_memory(zlib.error("Error -4 while decompressing data")), is_out_of_memory(zlib.error("Error -3"))
    (True, False)
    """
    return any(
        isinstance(cause, MemoryError)
        or getattr(cause, "errno", None) == errno.ENOMEM
        or getattr(cause, "winerror", None) in _WINDOWS_NO_MEMORY
        or (not _quotes_a_user(cause) and _MEMORY_WORDS.search(str(cause)))
        for cause in _causes(error)
    )


def raise_if_machine_fault(error: BaseException) -> None:
    """Raise the error again if the machine caused it. Call this before blaming an error on a damaged file."""
    if is_out_of_memory(error):
        raise MemoryError from error
    if isinstance(error, ImportError) or _failed_write(error):
        raise error
    if isinstance(error, OSError) and error.errno in (errno.EMFILE, errno.ENFILE):
        raise error


@contextmanager
def using_temporary_folder() -> Iterator[None]:
    """Wrap work in which only libraries write to disk, so that a failed write names the temporary folder."""
    try:
        yield
    except Exception as error:
        if code := _failed_write(error):
            import tempfile

            folder = tempfile.tempdir or "см. переменную среды TEMP"
            raise OSError(code, _REASONS.get(code), f"временная папка: {folder!s}") from error
        raise


def explained(error: OSError) -> str:
    """The system's complaint in Russian, with the path as a user would write it."""
    where = ordinary_spelling(str(error.filename2 or error.filename or ""))
    reason = _WINDOWS_REASONS.get(getattr(error, "winerror", 0)) or _REASONS.get(error.errno or 0)
    return printable((reason or error.strerror or str(error)) + (f" ({where})." if where else "."))


def ordinary_spelling(path: str) -> str:
    r"""A path without the prefix that lets it run past 260 characters on Windows.

    >>> print(ordinary_spelling(r"\\?\C:\out"), ordinary_spelling(r"\\?\UNC\server\share"))
    C:\out \\server\share
    """
    return path.replace("\\\\?\\UNC\\", "\\\\").removeprefix("\\\\?\\")


def broken_installation(error: ImportError) -> str:
    return f"Установка повреждена: не загружается модуль {error.name or error}. Переустановите reportgen."


def internal_error(error: Exception) -> str:
    """What to tell the user of a fault of the program itself."""
    cause = printable(f"{type(error).__name__}: {error}")[:300]
    advice = " ".join(["Передайте книгу разработчикам.", *getattr(error, "__notes__", [])])
    return f"Внутренняя ошибка программы ({cause}). {advice}"


def _failed_write(error: BaseException) -> int | None:
    """The `errno` of the failed write that led to this error, however a library has wrapped it."""
    for cause in _causes(error):
        if isinstance(cause, OSError) and cause.errno in _NO_ROOM:
            return cause.errno
        if isinstance(cause, FileNotFoundError) and "No usable temporary directory" in str(cause):
            return errno.ENOSPC
        if type(cause).__name__ == "SerialisationError" and (found := _XML_WRITE_FAILURE.fullmatch(str(cause))):
            return getattr(errno, found[1], errno.EIO)
    return None


def _quotes_a_user(error: BaseException) -> bool:
    """Our own errors, and those about a value or a file, may repeat any words of a cell or a name."""
    is_own = type(error).__module__.startswith("reportgen")
    return is_own or isinstance(error, ValueError | LookupError) or bool(getattr(error, "filename", None))


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    while error is not None:
        yield error
        error = error.__cause__ or error.__context__

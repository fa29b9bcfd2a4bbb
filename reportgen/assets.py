"""Where the templates and examples are: inside an installed package, or beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent


def _folder(name: str) -> Path:
    return _PACKAGE / name if (_PACKAGE / name).is_dir() else _PACKAGE.parent / name


TEMPLATES = _folder("templates")
EXAMPLES = _folder("input_examples")


class SetupError(Exception):
    """Something other than the workbook is at fault: the call, a user's template, or the installation."""


def example_names() -> list[str]:
    return sorted(path.stem for path in EXAMPLES.glob("[!~]*.xlsx"))


def check_templates(folder: Path) -> None:
    """A folder in which nothing replaces a standard template is a mistake, most likely in a file's name."""
    if not folder.is_dir():
        raise SetupError(f"Папка шаблонов {folder} не найдена.")
    own = [path.relative_to(folder) for path in folder.rglob("*") if path.is_file()]
    if not any((TEMPLATES / path).is_file() for path in own):
        raise SetupError(
            f"В папке {folder} нет ни одного файла с именем стандартного шаблона, например custom.css или "
            f"sections/conclusion.html. Стандартные шаблоны находятся в папке {TEMPLATES}."
        )

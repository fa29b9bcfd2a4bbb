"""The command line's grammar, with its help and its complaints in Russian."""

import argparse
import re
from pathlib import Path
from typing import Any, NoReturn

from ..assets import example_names
from ..formats import Format, formats_of
from ..version import __version__

WATCH_SECONDS, WATCH_MEGABYTES = 600, 2048
_COMPLAINTS = (
    (r"the following arguments are required: (.*)", r"не указано: \1"),
    (r"unrecognized arguments: (.*)", r"лишние или неизвестные аргументы: \1"),
    (
        r"argument (\S+): invalid choice: (.*) \(choose from (.*)\)",
        r"\1: значение \2 неизвестно; допустимы \3",
    ),
    (r"argument (\S+): expected .*", r"после \1 нужно указать значение"),
    (r"argument (\S+): not allowed with argument (\S+)", r"\1 и \2 нельзя указывать вместе"),
    (r"argument (\S+): ignored explicit argument .*", r"\1 указывается без значения"),
    (r"argument (\S+): (.*)", r"\1: \2"),
)


class _Formatter(argparse.HelpFormatter):
    def add_usage(self, usage: Any, actions: Any, groups: Any, prefix: str | None = None) -> None:
        super().add_usage(usage, actions, groups, "Вызов: " if prefix is None else prefix)


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings, formatter_class=_Formatter, add_help=False, allow_abbrev=False)
        self._positionals.title, self._optionals.title = "Аргументы", "Ключи"
        self.add_argument("-h", "--help", action="help", help="показать эту справку")

    def error(self, message: str) -> NoReturn:
        russian = next(
            (re.sub(english, own, message) for english, own in _COMPLAINTS if re.match(english, message)),
            message,
        )
        self.exit(2, f"{self.format_usage()}Ошибка: {russian}. Справка: {self.prog} --help\n")


def parser() -> argparse.ArgumentParser:
    top = _Parser(
        prog="reportgen",
        description="Отчеты о расчете ремонтопригодности, готовности и ЗИП по книге Excel.",
        epilog="Код завершения: 0 — готово; 1 — книга не принята или проверка не пройдена; 2 — ошибка вызова или "
        "установки; 3 — требование не выполнено или не подтверждено (с ключом --strict).",
    )
    top.add_argument("--version", action="version", version=f"reportgen {__version__}", help="показать версию")
    commands = top.add_subparsers(title="Команды", dest="command", metavar="КОМАНДА", required=True)

    def command(name: str, purpose: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=purpose, description=f"{purpose[0].upper()}{purpose[1:]}.")

    new = command("new", "создать пустую книгу или пример")
    new.add_argument("book", type=Path, metavar="КНИГА.xlsx", help="новый файл; существующий не заменяется")
    kind = new.add_mutually_exclusive_group()
    kind.add_argument("--full", action="store_true", help="со всеми листами, а не только с основными")
    kind.add_argument("--example", metavar="ИМЯ", help=f"заполненный пример: {', '.join(example_names())}")

    calc = command("calc", "проверить книгу и показать результаты, ничего не записывая")
    calc.add_argument("book", type=Path, metavar="КНИГА", help="файл .xlsx, .xlsm, .xls или .ods")
    calc.add_argument("--json", action="store_true", help="вывести все результаты в формате JSON")

    build = command("build", "создать отчеты по книгам и папкам")
    watch = command("watch", "следить за папкой и создавать отчеты, пока не нажато Ctrl+C")
    watch.add_argument("folder", type=Path, metavar="ПАПКА", help="куда кладут книги")
    archive = command("archive", "собрать книги и отчеты проекта в архив с контрольными суммами")
    archive.add_argument("-o", "--output", dest="archive", type=Path, required=True, metavar="ФАЙЛ.zip", help="архив")
    for each in (build, archive):
        each.add_argument("paths", type=Path, nargs="+", metavar="ПУТЬ", help="книга или папка с книгами")
    for each, flags in ((build, ["-o", "--output"]), (watch, ["-o", "--output"]), (archive, ["--reports"])):
        each.add_argument(
            *flags,
            dest="output",
            type=Path,
            default=Path("output"),
            metavar="ПАПКА",
            help="папка отчетов (output)",
        )
        each.add_argument(
            "--format",
            dest="formats",
            type=_formats,
            action="extend",
            metavar="СПИСОК",
            help="через запятую: pdf — отчет PDF, docx — отчет Word, xlsx — таблицы результатов (pdf)",
        )
        each.add_argument("--jobs", type=_positive, metavar="N", help="число процессов (по числу ядер)")
        each.add_argument("--no-embed", action="store_true", help="не вкладывать книгу и результаты в PDF")
        each.add_argument("--templates", type=Path, metavar="ПАПКА", help="свои шаблоны взамен одноименных стандартных")
        for flag, unit, what, usual in (
            ("--time-limit", "СЕКУНДЫ", "времени", WATCH_SECONDS),
            ("--memory-limit", "МБ", "памяти", WATCH_MEGABYTES),
        ):
            purpose = f"предел {what} на одну книгу; 0 — без предела (%(default)s)"
            each.add_argument(flag, type=_whole, default=usual if each is watch else 0, metavar=unit, help=purpose)
    for each in (build, watch):
        each.add_argument("--open", action="store_true", help="открыть список отчетов в браузере")
        each.add_argument("--html", action="store_true", help="сохранить отчет также в HTML")
    build.add_argument("--force", action="store_true", help="создать заново и те отчеты, что не устарели")
    for each in (calc, build):
        each.add_argument(
            "--strict", action="store_true", help="код 3, если требование не выполнено или не подтверждено"
        )

    verify = command("verify", "пересчитать отчет или архив по вложенным книгам и сверить числа")
    verify.add_argument("file", type=Path, metavar="ФАЙЛ", help="отчет .pdf или архив .zip")
    compare = command("compare", "показать, какие данные, результаты, выводы и листы изменились между двумя выпусками")
    compare.add_argument("old", type=Path, metavar="ПРЕЖНИЙ", help="прежний выпуск: книга или отчет .pdf")
    compare.add_argument("new", type=Path, metavar="НОВЫЙ", help="новый выпуск: книга или отчет .pdf")
    compare.add_argument("--json", action="store_true", help="вывести различия в формате JSON")
    command("doctor", "проверить установку: библиотеки, шрифты и каждый формат отчета")
    return top


def _formats(text: str) -> tuple[Format, ...]:
    try:
        return formats_of(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from error


def _whole(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError("нужно целое число не менее 0")
    return int(text)


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError("нужно целое число не менее 1")
    return int(text)

import json
import os
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote

import pytest
from books import A1, content, example, opened
from running import COMMAND, files_in, run

import reportgen
from reportgen.cli import desktop

MISSED = A1 + "# Требования\nПоказатель | Значение\nТв | 5 мин"
BAD = A1.replace("УС | 2", "УС | много")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, book in {"хорошая": A1, "плохая": BAD, "тесная": MISSED}.items():
        (tmp_path / f"{name}.xlsx").write_bytes(content(book))
    return tmp_path


def test_new_writes_a_blank_or_an_example_and_never_overwrites(folder):
    assert (
        run("new", "а.xlsx"),
        run("new", "б.xlsx", "--full"),
        run("new", "в.xlsx", "--example", "rack"),
    ) == (0, 0, 0)
    assert ["ЗИП-Г" in opened((folder / name).read_bytes()) for name in ("а.xlsx", "б.xlsx")] == [False, True]
    assert run("new", "в.xlsx") == 2
    assert (folder / "в.xlsx").read_bytes() == example("rack")


def test_calc_prints_a_summary_and_writes_nothing(folder, capsys):
    before = files_in(folder)
    assert run("calc", "тесная.xlsx") == 0
    assert " ".join(capsys.readouterr().out.split()).count("7,50 мин") == 3
    assert files_in(folder) == before


def test_json_is_utf8_whatever_the_console():
    done = subprocess.run(
        [*COMMAND, "calc", "плохая.xlsx", "--json"],
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "cp866"},
    )
    refused = json.loads(done.stdout.decode("utf-8"))
    assert (done.returncode, set(refused)) == (1, {"errors", "warnings"})
    assert (refused["errors"][0]["sheet"], refused["errors"][0]["cell"]) == ("Устройства", "B2")


@pytest.mark.parametrize(
    ("words", "status"),
    [
        ("build тесная.xlsx", 0),
        ("build плохая.xlsx --strict", 1),
        ("calc плохая.xlsx", 1),
        ("verify хорошая.xlsx", 1),
        ("calc нет.xlsx", 2),
        ("calc .", 2),
        ("build нет", 2),
        ("build хорошая.xlsx -o плохая.xlsx", 2),
        ("build хорошая.xlsx --jobs 0", 2),
        ("build хорошая.xlsx --templates нет", 2),
        ("build хорошая.xlsx --format pdf,rtf", 2),
        ("build хорошая.xlsx --format ,", 2),
        ("watch . --time-limit час", 2),
        ("watch нет", 2),
        ("archive . -o хорошая.xlsx", 2),
        ("new а.xlsx --example нет", 2),
        ("new а.docx", 2),
        ("verify нет.pdf", 2),
        ("собрать", 2),
        ("calc", 2),
    ],
)
def test_exit_status_with_a_russian_message(words, status, capsys):
    assert run(*words.split()) == status
    said = "".join(capsys.readouterr())
    assert any("а" <= letter <= "я" for letter in said)
    assert not any(english in said for english in ("Traceback", "usage", "error:", "argument", "Errno"))


@pytest.mark.parametrize(
    "words", ["calc хорошая.xlsx", "calc хорошая.xlsx --json", "compare хорошая.xlsx тесная.xlsx", "verify а.zip"]
)
def test_a_fault_of_the_program_is_called_so_and_is_not_blamed_on_a_file(words, monkeypatch, capsys):
    assert run("archive", "хорошая.xlsx", "--format", "xlsx", "-o", "а.zip") == 0
    monkeypatch.setattr("reportgen.pipeline.calculate_book", lambda *_: 1 / 0)
    capsys.readouterr()
    assert run(*words.split()) == 1
    said = capsys.readouterr()
    assert "Внутренняя ошибка программы (ZeroDivisionError" in said.out + said.err
    assert "--json" not in words or [error["code"] for error in json.loads(said.out)["errors"]] == ["internal"]


def test_a_users_text_cannot_steer_the_terminal(folder, capsys):
    (folder / "а.xlsx").write_bytes(content(A1.replace("УС |", "[bold]У_x001B_[2J[/x] |")))
    assert run("calc", "а.xlsx") == 0
    assert "[bold]У[2J[/x]" in capsys.readouterr().out


@pytest.mark.parametrize("words", [["--help"], ["build", "хорошая.xlsx", "--format", "xlsx"]])
def test_help_and_an_idle_build_load_no_heavy_library(words):
    run("build", "хорошая.xlsx", "--format", "xlsx")
    log = subprocess.run(
        [sys.executable, "-X", "importtime", *COMMAND[1:], *words], capture_output=True, check=True
    ).stderr
    assert not [name for name in (b"pandas", b"numpy", b"openpyxl", b"scipy", b"weasyprint") if name in log]


def test_a_report_that_needs_no_special_function_does_not_load_them():
    log = subprocess.run([sys.executable, "-X", "importtime", *COMMAND[1:], "calc", "тесная.xlsx"], capture_output=True)
    assert (log.returncode, b"scipy.special" in log.stderr, b"scipy.linalg" in log.stderr) == (0, False, False)


def test_the_python_interface(folder):
    assert reportgen.calculate("хорошая.xlsx")["system"]["mttr"] == pytest.approx(0.125)
    assert reportgen.build("хорошая.xlsx", folder / "о") == [folder / "о" / "хорошая.pdf"]
    assert json.loads((folder / "о" / "хорошая.json").read_bytes()) == reportgen.calculate(folder / "хорошая.xlsx")
    with pytest.raises(reportgen.WorkbookError) as raised:
        reportgen.build(folder, folder / "о")
    assert [(error.sheet, error.cell) for error in raised.value.errors] == [("Устройства", "B2")]
    assert (folder / "о" / "тесная.pdf").exists()


def test_formats_come_back_in_the_order_asked(folder):
    assert reportgen.build("хорошая.xlsx", "о", formats=["xlsx", "docx"]) == [
        Path("о/хорошая.results.xlsx"),
        Path("о/хорошая.docx"),
    ]
    assert reportgen.build("хорошая.xlsx", "о", formats="docx") == [Path("о/хорошая.docx")]
    assert not (folder / "о" / "хорошая.pdf").exists()
    with pytest.raises(ValueError, match="rtf"):
        reportgen.build("хорошая.xlsx", "о", formats=["rtf"])


WITHOUT_WEASYPRINT = """
import sys
from reportgen import cli

sys.modules["weasyprint"] = None
print(*(int(cli.run(["build", "хорошая.xlsx", "--format", each])) for each in ("docx,xlsx", "pdf")), file=sys.stderr)
"""


def test_word_needs_no_weasyprint_and_is_offered_when_a_pdf_cannot_be_made(folder):
    environment = os.environ | {"PYTHONIOENCODING": "utf-8"}
    done = subprocess.run([sys.executable, "-c", WITHOUT_WEASYPRINT], capture_output=True, env=environment)
    said = done.stderr.decode()
    assert said.split()[-2:] == ["0", "2"] and "--format docx" in said
    assert "хорошая.docx" in unquote((folder / "output" / "index.html").read_text("utf-8")), "it is still current"


def test_the_index_is_opened_when_asked(folder, monkeypatch):
    opened_pages = []
    monkeypatch.delattr(os, "startfile", raising=False)
    monkeypatch.setattr("webbrowser.open", opened_pages.append)
    assert run("build", "хорошая.xlsx", "--format", "xlsx", "--open") == 0
    assert opened_pages == [(folder / "output" / "index.html").as_uri()]


def test_windows_is_given_the_plain_path_to_open(folder, monkeypatch):
    opened_pages = []
    monkeypatch.setattr(os, "startfile", opened_pages.append, raising=False)
    assert run("build", "хорошая.xlsx", "--format", "xlsx", "--open", "-o", "мои отчеты") == 0
    assert opened_pages == [str(folder / "мои отчеты" / "index.html")]


@pytest.mark.parametrize(
    "words",
    [
        ["new", "блок: 1.xlsx"],
        ["new", "блок?.xlsx"],
        ["new", "цех./блок.xlsx"],
        ["new", "nul/блок.xlsx"],
        ["archive", "хорошая.xlsx", "-o", "проект: 1.zip"],
        ["build", "хорошая.xlsx", "-o", "отчеты|2"],
        ["watch", ".", "-o", "con"],
    ],
    ids=" ".join,
)
def test_a_name_that_windows_would_mangle_is_refused_there(words, folder, monkeypatch, capsys):
    monkeypatch.setattr(desktop, "IS_WINDOWS", True)
    before = sorted(folder.iterdir())
    assert (run(*words), sorted(folder.iterdir())) == (2, before)
    assert "Выберите другое имя" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("words", "status"),
    [("--help", 0), ("calc тесная.xlsx --json --strict", 3), ("build хорошая.xlsx --format xlsx", 0)],
)
def test_a_closed_pipe_stops_no_work_and_is_no_error(words, status, folder):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*COMMAND, *words.split()], stdout=writing, stderr=subprocess.PIPE, encoding="utf-8")
    os.close(writing)
    assert (done.returncode, "rror" in done.stderr or "Ошибка" in done.stderr) == (status, False), done.stderr
    assert (folder / "output" / "index.html").exists() == words.startswith("build")


def test_a_long_job_shows_how_far_the_printer_is(monkeypatch, capsys):
    from reportgen.report.pdf import render

    def in_quarters(page, attachments, progress):
        progress(3, 4)
        return render(page, attachments)

    monkeypatch.setattr("reportgen.report.pdf.render", in_quarters)
    monkeypatch.setattr("reportgen.cli.terminal._SECONDS_BETWEEN_LINES", 0)
    assert run("build", "хорошая.xlsx") == 0
    assert "хорошая.xlsx: PDF, 75 %" in capsys.readouterr().err


NEEDS = "\n# Требования\nПоказатель | Значение\n"
TYPED = "# Устройства\nУстройство | Время замены, ч | Время проверки, ч | Точность диагностирования\nА | 1 | 1 | 2"
RECORDS = "# Статистика\nВремя восстановления, ч\n1\n2\n3"
VARIANT = "\n# Варианты\nВариант | Лист | Объект | Графа | Значение\nХуже | Устройства | УС | Время замены | 1 ч"


@pytest.mark.parametrize(
    ("book", "status", "verdict"),
    [
        (MISSED, 3, "не выполнено"),
        (RECORDS + NEEDS + "Тв | 2,5 ч", 3, "не подтверждено: требуемое значение лежит между"),
        (TYPED + NEEDS + "Точность диагностирования | 3", 0, "не подтверждено: значение принято по ТЗ"),
        (A1 + NEEDS + "Срок службы | 20 лет", 0, "расчетом не проверяется"),
        (A1 + NEEDS + "Тв | 10 мин" + VARIANT, 0, "выполнен"),
    ],
    ids=["missed", "too few records", "typed", "quoted", "missed by a variant"],
)
def test_a_verdict_is_shown_with_its_reason_and_decides_strict(folder, book, status, verdict, capsys):
    (folder / "а.xlsx").write_bytes(content(book))
    build = ["build", "а.xlsx", "--format", "xlsx"]
    for command in (["calc", "а.xlsx"], build, build):
        assert run(*command, "--strict") == status
        assert verdict in capsys.readouterr().out
    assert verdict in (folder / "output" / "index.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("others", "overall"),
    [("", "расчетом не проверяются"), ("Тв | 10 мин", "проверяемые выполнены"), ("Тв | 5 мин", "не выполнены")],
)
def test_a_quoted_line_neither_spoils_nor_passes_for_met(folder, others, overall):
    (folder / "а.xlsx").write_bytes(content(A1 + NEEDS + "Срок службы | 20 лет\n" + others))
    run("build", "а.xlsx", "--format", "xlsx")
    assert f">{overall}<" in (folder / "output" / "index.html").read_text("utf-8")


def test_a_required_rate_is_shown_with_its_unit(folder, capsys):
    book = "# Комплекс\nУстройство | Интенсивность отказов, 1/ч | Время восстановления, ч\nА | 2e-5 | 1\n"
    Path("а.xlsx").write_bytes(content(book + "# Требования\nПоказатель | Значение\nИнтенсивность отказов | 3e-5 1/ч"))
    assert run("calc", "а.xlsx") == 0
    assert "Интенсивность отказов 30·10⁻⁶ 1/ч 20,0·10⁻⁶ 1/ч выполнено" in " ".join(capsys.readouterr().out.split())


@pytest.mark.parametrize(
    ("required", "main"),
    [
        ("", "Среднее время восстановления: 2,00 ч"),
        ("Срок службы | 10 лет\nНаработка на отказ | 1000 ч", "Наработка на отказ: 50 000 ч"),
    ],
)
def test_the_main_result_is_what_the_workbook_asks_for(folder, capsys, required, main):
    book = "# Комплекс\nУстройство | Интенсивность отказов, 1/ч | Время восстановления, ч\nА | 2e-5 | 2\n"
    Path("а.xlsx").write_bytes(content(f"{book}# Требования\nПоказатель | Значение\n{required}"))
    assert run("build", "а.xlsx", "--format", "xlsx") == 0
    assert f"а.xlsx создан {main}" in " ".join(capsys.readouterr().out.split())

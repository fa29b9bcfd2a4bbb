import errno
import io
import json
import os
import re
import subprocess
import sys
import zipfile
import zlib
from contextlib import suppress
from pathlib import Path
from unittest.mock import MagicMock
from urllib.parse import unquote
from xml.etree.ElementTree import ParseError

import pytest
from books import A1, content, example
from lxml.etree import SerialisationError
from running import COMMAND, eventually, files_in, run, started, workers_of

import reportgen
from reportgen.folder import store, workers
from reportgen.folder.finding import find_workbooks
from reportgen.folder.paths import is_gone, unlimited
from reportgen.results.tabular.mark import has_mark


def test_a_folder_is_walked_and_one_bad_workbook_stops_no_other(place):
    for name, minutes in (
        ("цех 1/а#1.xlsx", 2),
        ("цех 1/а#1.xls", 3),
        ("плохая.xlsx", "<b>"),
        ("~$а.xlsx", 2),
    ):
        place.put(name, minutes)
    before = {path: path.read_bytes() for path in place.books.rglob("*.xls*")}
    assert run(*place.build, "--jobs", "2", "--format", "docx") == 1
    assert files_in(place.output) == [
        "index.html", "плохая.errors.txt", "плохая.errors.xlsx",
        "цех 1/а#1.docx", "цех 1/а#1.json", "цех 1/а#1.notes.txt",
        "цех 1/а#1.xls.docx", "цех 1/а#1.xls.json", "цех 1/а#1.xls.notes.txt",
    ]  # fmt: skip
    assert "Лист «Устройства», ячейка B2" in (place.output / "плохая.errors.txt").read_text("utf-8-sig")
    index = (place.output / "index.html").read_text("utf-8")
    assert sorted(unquote(link) for link in re.findall('href="./(.*?)"', index)) == files_in(place.output)[1:]
    assert "7,50 мин" in index and "«&lt;b&gt;»" in index
    assert before == {path: path.read_bytes() for path in place.books.rglob("*.xls*")}


def test_names_never_collide_and_own_output_is_no_input(place):
    paths = [place.put(name) for name in ("1/а.xlsx", "2/А.xlsx", "2/А.ods")]
    assert [source.name for source in find_workbooks(paths, place.output)] == ["а", "А (2)", "А.ods"]
    for name in ("history/а/1/а.xlsx", "а.errors.xlsx", ".reportgen/а.xlsx"):
        place.put(name)
    assert [source.name for source in find_workbooks([place.books], place.books)] == ["1/а", "2/А", "2/А.ods"]


def link(path, target):
    """Windows lets only some accounts make a link, and Wine pretends to."""
    with suppress(OSError):
        path.symlink_to(target, target_is_directory=True)
    if not path.is_symlink():
        pytest.skip("links cannot be made here")


def test_linked_folders_are_walked_once_and_another_output_folder_gives_no_input(place, tmp_path):
    for name in ("цех/а.xlsx", "../вне/б.xlsx", "старые/history/в/1/в.xlsx", "старые/г.errors.xlsx", "history/д.xlsx"):
        place.put(name)
    (place.books / "старые" / ".reportgen").mkdir()
    (place.books / "старые" / "г.errors.txt").touch()
    for name, target in {"близко": "цех", "далеко": tmp_path / "вне", "петля": ".", "вверх": ".."}.items():
        link(place.books / name, target)
    assert [source.name for source in find_workbooks([place.books], place.output)] == ["history/д", "цех/а", "далеко/б"]


def test_a_folder_that_cannot_be_read_is_named_by_every_command(place, unreadable, tmp_path, capsys):
    place.put("а.xlsx")
    unreadable.add(closed := place.put("закрытая/б.xlsx").parent)
    assert run("archive", place.books, "-o", tmp_path / "п.zip", "--reports", place.output) == 1
    assert str(closed) in capsys.readouterr().err and not (tmp_path / "п.zip").exists()
    assert run(*place.tabulate) == 1
    assert str(closed) in capsys.readouterr().err and str(closed) in place.index()
    assert (place.output / "а.results.xlsx").exists()
    with pytest.raises(OSError, match="закрытая"):
        reportgen.build(place.books, place.output, formats=["xlsx"])
    assert run("build", closed, "-o", place.output) == 1


def test_a_link_to_a_share_that_is_offline_is_not_passed_over(place, tmp_path, capsys):
    place.put("а.xlsx")
    link(place.books / "цех 1.2", tmp_path / "сервер")
    assert run("archive", place.books, "-o", tmp_path / "п.zip", "--reports", place.output) == 1
    assert "цех 1.2" in capsys.readouterr().err


def test_only_what_a_readable_folder_does_not_list_is_gone(place, monkeypatch):
    book = place.put("сервер/цех/а.xlsx")
    run(*place.tabulate)
    assert [is_gone(path) for path in (book, book.with_name("б.xlsx"), book / "в", place.books / "г" / "д")] == [
        False, True, True, True,
    ]  # fmt: skip

    def offline(call):
        def refusing(path, **settings):
            if "сервер" in str(path):
                raise FileNotFoundError(errno.ENOENT, "the network path was not found", str(path))
            return call(path, **settings)

        return refusing

    for name in ("stat", "scandir"):
        monkeypatch.setattr(os, name, offline(getattr(os, name)))
    assert not is_gone(book)
    assert run("build", place.put("б.xlsx"), *place.tabulate[2:]) == 0
    assert "Книга сейчас недоступна" in place.index() and "удалена" not in place.index()


def test_a_workbook_deeper_than_260_characters_is_built(place):
    deep = place.books.joinpath(*["п" * 90] * 3, "а.xlsx")
    unlimited(deep.parent).mkdir(parents=True)
    unlimited(deep).write_bytes(place.put("б.xlsx").read_bytes())
    assert (run(*place.tabulate), run("calc", deep)) == (0, 0)
    assert place.index().count("7,50 мин") == 2 and "удалена" not in place.index()


def test_a_drive_that_cannot_tell_real_paths_is_walked_all_the_same(place, monkeypatch):
    def refusing(path, resolve=Path.resolve, **settings):
        if "книги" in path.parts:
            raise OSError(errno.EINVAL, "incorrect function")
        return resolve(path, **settings)

    place.put("цех/а.xlsx")
    monkeypatch.setattr(Path, "resolve", refusing)
    assert (run(*place.tabulate), "7,50 мин" in place.index()) == (0, True)


@pytest.mark.parametrize(
    ("pattern", "built"),
    [("*.XLSX", ["а", "б [1]"]), ("б [?].*", ["б [1]"]), ("*/?.xlsx", ["в"]), ("*", ["а", "б [1]", "в"])],
)
def test_wildcards_are_expanded_since_cmd_does_not(place, pattern, built):
    for name in ("а.xlsx", "б [1].xlsx", "~$а.xlsx", "цех/в.xlsx", "письмо.txt"):
        place.put(name)
    assert run("build", place.books / pattern, *place.tabulate[2:]) == 0
    assert sorted(path.stem for path in place.output.glob("*.json")) == built


def test_a_pattern_must_match_and_for_calc_must_match_one_file(place, capsys):
    place.put("а1.xlsx")
    place.put("б1.xlsx")
    statuses = [run("calc", place.books / pattern) for pattern in ("а*", "?1.xlsx", "в*")]
    assert (statuses, run("build", place.books / "*.ods", "-o", place.output)) == ([0, 2, 2], 2)
    assert capsys.readouterr().err.count("ничего не найдено") == 2


@pytest.mark.parametrize("overtaking", [False, True])
def test_workers_are_no_more_than_windows_can_wait_for(place, monkeypatch, overtaking):
    waited = []
    monkeypatch.setattr(workers, "_Worker", lambda: MagicMock())
    monkeypatch.setattr(workers, "wait", lambda pipes, _: waited.append(len(pipes)) or [])
    monkeypatch.setattr(workers, "_TICK", 0)
    monkeypatch.setattr(workers, "SLOW", -1)  # every job is slow at once, so that both lanes fill
    pool = workers.Workers(128, print, overtaking=overtaking)
    for number in range(200):
        pool.add(number)
    eventually(lambda: list(pool.finished(0.01)) or waited[2:])
    assert 32 < max(waited) <= 63


def out_of_memory_in_expat():
    error = ParseError("out of memory: line 1, column 0")
    error.code = 1
    return error


@pytest.mark.parametrize(
    "fault",
    [MemoryError(), out_of_memory_in_expat(), zlib.error("Error -4 while"), OSError(errno.ENOMEM, "")],
    ids=repr,
)
def test_a_lack_of_memory_is_not_blamed_on_the_workbook_nor_remembered(place, monkeypatch, capsys, fault):
    def starve(*_, **__):
        raise fault

    path = place.put("а.xlsx")
    with monkeypatch.context() as patch:
        patch.setattr(zipfile.ZipExtFile, "read", starve)
        assert (run(*place.tabulate), run("calc", path)) == (1, 2)
    said = capsys.readouterr().err
    assert said.count("оперативной памяти") == 2 and "поврежден" not in said
    assert files_in(place.output) == ["index.html"]
    assert run(*place.tabulate) == 0


def test_only_what_changed_is_built_again(place, tmp_path, monkeypatch):
    place.put("а.xlsx")
    report, templates = place.output / "а.pdf", tmp_path / "шаблоны"
    templates.mkdir()

    def rebuilds(*options):
        os.utime(report, (0, 0))
        assert run(*place.build, *options) == 0
        return report.stat().st_mtime > 0

    run(*place.build)
    os.utime(place.books / "а.xlsx")
    assert [rebuilds(), rebuilds("--force"), rebuilds("--html"), rebuilds("--html")] == [
        False,
        True,
        True,
        False,
    ]
    assert place.history("а") == []
    assert [rebuilds("--no-embed"), rebuilds()] == [True, True]
    for colour in ("red", "blue"):
        (templates / "custom.css").write_text(f"p {{ color: {colour} }}")
        assert [rebuilds("--templates", templates), rebuilds("--templates", templates)] == [True, False]
    run(*place.build)
    (place.output / "а.json").unlink()
    assert rebuilds()
    monkeypatch.setattr("reportgen.folder.job.__version__", "99")
    assert rebuilds()


@pytest.mark.parametrize(("options", "minutes", "status"), [(["--no-embed"], 5, 0), ([], "много", 1)])
def test_a_superseded_report_goes_to_history_with_its_workbook(place, options, minutes, status):
    old = {"а.xlsx": place.put("а.xlsx").read_bytes()}
    run(*place.build, *options)
    old |= {name: (place.output / name).read_bytes() for name in ("а.pdf", "а.json", "а.notes.txt")}
    place.put("а.xlsx", minutes)
    assert run(*place.build, *options) == status
    assert place.history("а") == [old]
    assert (place.output / "а.pdf").exists() == (place.output / "а.json").exists() == (status == 0)


def test_work_done_in_the_marked_copy_is_kept(place):
    place.put("а.xlsx", "много")
    run(*place.build)
    run(*place.build, "--force")
    (place.output / "а.errors.xlsx").write_bytes(b"mended")
    run(*place.build)
    assert place.history("а") == [{"а.errors.xlsx": b"mended"}]


def test_a_disk_that_fills_up_leaves_the_old_report(place, monkeypatch):
    place.put("а.xlsx")
    run(*place.tabulate)
    old, write_whole = (place.output / "а.results.xlsx").read_bytes(), store.write_whole

    def fill_up(path, data):
        is_new_report = data != old and has_mark(io.BytesIO(data))
        write_whole(path, data[:100] if is_new_report else data)
        if is_new_report:
            raise OSError(errno.ENOSPC, "full")

    place.put("а.xlsx", 5)
    with monkeypatch.context() as patch:
        patch.setattr(store, "write_whole", fill_up)
        assert run(*place.tabulate) == 1
    assert (place.output / "а.results.xlsx").read_bytes() == old
    assert "на диске нет места" in place.index()
    assert run(*place.tabulate) == 0
    assert [entry["а.results.xlsx"] for entry in place.history("а")] == [old]


def no_room(*_, **__):
    raise OSError(errno.ENOSPC, "full")


@pytest.mark.parametrize(("room", "words"), [(10**6, "изменена после расчета"), (1000, "устарел"), (0, None)])
def test_on_a_full_disk_the_old_verdict_does_not_stay_on_show(place, monkeypatch, capsys, room, words):
    """`room` is how much can be written over the old index; no new file can be written at all."""
    book, write_bytes = place.books / "а.xlsx", Path.write_bytes
    book.write_bytes(content(A1 + "# Требования\nПоказатель | Значение\nТв | 10 мин"))
    run(*place.tabulate)
    assert ">выполнены<" in place.index()
    book.write_bytes(content(A1 + "# Требования\nПоказатель | Значение\nТв | 5 мин"))
    place.put("новая.xlsx")
    with monkeypatch.context() as patch:
        patch.setattr(store, "write_whole", no_room)
        patch.setattr(Path, "write_bytes", lambda path, data: (no_room if data[room:] else write_bytes)(path, data))
        assert run(*place.tabulate) == 1
    assert ("устарели" in capsys.readouterr().err) == (room < 10**6)
    if words:
        assert words in place.index() and "выполнены" not in place.index()
    else:
        assert not (place.output / "index.html").exists()
    assert run("build", place.books / "новая.xlsx", *place.tabulate[2:]) == 0
    assert "изменена после расчета" in place.index() and "выполнены" not in place.index()
    assert "а.results.xlsx" not in unquote(place.index()), "the outdated tables are not offered"


@pytest.mark.parametrize("fault", [SerialisationError("IO_ENOSPC"), OSError(errno.ENOSPC, "full")], ids=repr)
def test_a_full_temporary_folder_is_named_and_is_no_fault_of_the_program(place, monkeypatch, capsys, fault):
    def write_a_sheet(*_):
        raise fault

    place.put("а.xlsx")
    place.put("б.xlsx", "много")
    monkeypatch.setattr("openpyxl.writer.excel.ExcelWriter.write_worksheet", write_a_sheet)
    assert (run(*place.tabulate), run("new", place.books / "в.xlsx")) == (1, 2)
    assert capsys.readouterr().err.count("на диске нет места (временная папка") == 3
    assert files_in(place.output) == ["index.html"]


KILLED_IN_MID_WRITE = """
import os, sys
from reportgen import cli
from reportgen.folder import store

write_whole, left = store.write_whole, [int(sys.argv.pop(1))]

def write_half_and_die(path, content):
    left[0] -= 1
    write_whole(path, content if left[0] else content[: len(content) // 2])
    if not left[0]:
        os.kill(os.getpid(), 9)

store.write_whole = write_half_and_die
cli.main()
"""


@pytest.mark.parametrize("writes", [4, 8, 11])
def test_a_kill_in_mid_write_leaves_a_whole_report(place, writes):
    old = place.put("а.xlsx").read_bytes()
    run(*place.build)
    place.put("а.xlsx", 5)
    assert subprocess.run([sys.executable, "-c", KILLED_IN_MID_WRITE, str(writes), *place.build]).returncode not in (
        0,
        1,
    )
    assert run("verify", place.output / "а.pdf") == 0
    assert json.loads((place.output / "а.json").read_bytes())["system"]["mttr"] * 60 in (
        pytest.approx(7.5),
        pytest.approx(11.5),
    )
    assert run(*place.build) == 0
    assert [entry["а.xlsx"] for entry in place.history("а")] == [old]


def test_a_dead_worker_stops_nothing(place):
    for number in range(3):
        place.put(f"{number}.xlsx")
    with started(*place.tabulate, "--jobs", "2") as process:
        eventually(lambda: workers_of(process))[0].kill()
        assert process.wait(120) == 0
    assert len(list(place.output.glob("*.results.xlsx"))) == 3


@pytest.mark.parametrize(("refusals", "status", "built"), [(1, 0, 2), (99, 1, 0)])
def test_a_worker_that_cannot_be_started_is_tried_again(place, monkeypatch, capsys, refusals, status, built):
    errors = [OSError(errno.EAGAIN, "no room for a process")] * refusals

    def start(start_really=workers._Worker):
        if errors:
            raise errors.pop()
        return start_really()

    place.put("а.xlsx")
    place.put("б.xlsx")
    monkeypatch.setattr(workers, "_Worker", start)
    assert run(*place.tabulate, "--jobs", "2") == status
    assert len(list(place.output.glob("*.results.xlsx"))) == built
    assert capsys.readouterr().err.count("завершился аварийно") == 2 - built


def test_two_runs_on_one_folder_do_no_harm(place):
    place.put("а.xlsx")
    with started(*place.tabulate) as first, started(*place.tabulate) as second:
        assert (first.wait(120), second.wait(120)) == (0, 0)
    assert files_in(place.output) == ["index.html", "а.json", "а.notes.txt", "а.results.xlsx"]


def test_the_same_workbook_gives_the_same_bytes_anywhere(tmp_path, needs_pdf):
    reports = []
    for seed, zone in (("1", "UTC"), ("2", "Asia/Omsk")):
        (tmp_path / seed).mkdir()
        (tmp_path / seed / "а.xlsx").write_bytes(example("time-reserve"))
        subprocess.run(
            [*COMMAND, "build", "а.xlsx", "--format", "pdf,docx,xlsx"],
            cwd=tmp_path / seed,
            env=os.environ | {"PYTHONHASHSEED": seed, "TZ": zone},
            check=True,
        )
        reports.append({path.name: path.read_bytes() for path in (tmp_path / seed / "output").glob("а.*")})
    assert len(reports[0]) == 5 and reports[0] == reports[1]

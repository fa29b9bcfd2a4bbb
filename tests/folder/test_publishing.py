"""Nothing in the output folder is lost, whoever wrote it."""

import errno
import hashlib
import json
import os
import shutil
from pathlib import Path

import pytest
from running import files_in, run

from reportgen.folder import paths, store


def test_a_users_index_stays_and_ours_takes_another_name(place, capsys):
    place.put("а.xlsx")
    place.output.mkdir()
    for name in ("index.html", "index-reportgen.html"):
        (place.output / name).write_text("mine")
    assert (run(*place.tabulate), run(*place.tabulate)) == (0, 0)
    assert [path.read_text("utf-8") == "mine" for path in sorted(place.output.glob("*.html"))] == [False, True, True]
    assert str(place.output / "index-reportgen-2.html") in capsys.readouterr().out


def test_our_index_goes_to_history_only_when_edited(place):
    for minutes in (2, 3):
        place.put("а.xlsx", minutes)
        run(*place.tabulate)
    assert place.history("index.html") == []
    edited = place.index().replace("<h1>Отчеты", "<h1>Отчеты отдела").encode()
    (place.output / "index.html").write_bytes(edited)
    run(*place.tabulate)
    assert place.history("index.html") == [{"index.html": edited}]


def test_a_users_file_is_untouched_unless_its_name_is_needed(place, capsys):
    place.output.mkdir()
    theirs = [f"а{ending}" for ending in (".pdf", ".docx", ".html", ".errors.xlsx")]
    for name in (*theirs, "а.json", "а.notes.txt"):
        (place.output / name).write_text(name, "utf-8")
    for minutes, status in ((2, 0), ("много", 1), (3, 0)):
        place.put("а.xlsx", minutes)
        assert run(*place.tabulate) == status
    assert [(place.output / name).read_text("utf-8") for name in theirs] == theirs
    assert all({name: name.encode()} in place.history("а") for name in ("а.json", "а.notes.txt"))
    assert "history/а/" in capsys.readouterr().err


@pytest.mark.parametrize("ending", [".docx", ".results.xlsx", ".json", ".notes.txt"])
def test_each_edit_of_a_file_is_kept_whatever_comes_next(place, ending, capsys):
    build, path = [*place.build, "--format", "docx,xlsx"], place.output / f"а{ending}"
    place.put("а.xlsx")
    edits = []
    for number, minutes in enumerate((None, 3, "мало")):
        run(*build)
        edits.append(path.read_bytes() + b" " * (number + 1))
        path.write_bytes(edits[-1])
        if minutes:
            place.put("а.xlsx", minutes)
    run(*build)
    kept = [entry.get(path.name) for entry in place.history("а")]
    assert [edit in kept for edit in edits] == [True, True, True]
    assert capsys.readouterr().err.count(f"{path.name} изменен вручную") == 3


def test_another_format_stays_while_it_is_current_and_no_longer(place):
    old = {"а.xlsx": place.put("а.xlsx").read_bytes()}
    run(*place.build, "--format", "docx")
    run(*place.tabulate)
    made = ["а.docx", "а.json", "а.notes.txt", "а.results.xlsx"]
    assert files_in(place.output) == ["index.html", *made]
    old |= {name: (place.output / name).read_bytes() for name in made}
    place.put("а.xlsx", 3)
    run(*place.tabulate)
    assert place.history("а") == [old] and not (place.output / "а.docx").exists()


def test_outdated_files_are_known_without_the_records(place):
    place.put("а.xlsx")
    run(*place.tabulate)
    old = (place.output / "а.results.xlsx").read_bytes()
    shutil.rmtree(place.output / ".reportgen")
    place.put("а.xlsx", "много")
    run(*place.tabulate)
    assert sorted(path.name for path in place.output.glob("а.*")) == ["а.errors.txt", "а.errors.xlsx"]
    assert old in [entry.get("а.results.xlsx") for entry in place.history("а")]


def test_a_locked_marked_copy_stops_nothing_and_goes_later(place, locked, capsys):
    place.put("а.xlsx", "много")
    run(*place.tabulate)
    locked.add(marked := place.output / "а.errors.xlsx")
    place.put("а.xlsx", "мало")
    assert run(*place.tabulate) == 1
    assert "«мало»" in (place.output / "а.errors.txt").read_text("utf-8-sig")
    place.put("а.xlsx", 3)
    assert run(*place.tabulate) == 0
    assert "а.errors.xlsx не удален" in capsys.readouterr().err and "пометками" not in place.index()
    marked.write_bytes(b"saved on closing")
    locked.clear()
    assert run(*place.tabulate) == 0
    assert not marked.exists() and place.history("а") == [{"а.errors.xlsx": b"saved on closing"}]


def test_a_locked_report_fails_the_build_and_is_kept_once(place, locked):
    place.put("а.xlsx")
    run(*place.tabulate)
    locked.add(tables := place.output / "а.results.xlsx")
    old = tables.read_bytes()
    assert run(*place.tabulate, "--force") == 0, "it need not change"
    place.put("а.xlsx", 3)
    assert (run(*place.tabulate), run(*place.tabulate)) == (1, 1)
    assert "Отчет не обновлен" in place.index()
    locked.clear()
    assert run(*place.tabulate) == 0
    assert [entry["а.results.xlsx"] for entry in place.history("а")] == [old]


def entries_agree(place):
    """Whether each entry of history holds the workbook that its results were made from."""
    return all(
        json.loads(entry["а.json"])["workbook_sha256"] == hashlib.sha256(entry["а.xlsx"]).hexdigest()
        for entry in place.history("а")
    )


@pytest.mark.parametrize("ending", [".docx", ".results.xlsx", ".notes.txt"])
def test_one_locked_file_leaves_all_the_old_ones(place, locked, ending, capsys):
    build = [*place.build, "--format", "docx,xlsx"]
    place.put("а.xlsx")
    run(*build)
    old = {path.name: path.read_bytes() for path in place.output.glob("а.*")}
    locked.add(place.output / f"а{ending}")
    place.put("а.xlsx", 3)
    assert run(*build) == 1
    assert {path.name: path.read_bytes() for path in place.output.glob("а.*")} == old
    locked.clear()
    place.put("а.xlsx", 4)
    assert run(*build) == 0
    assert "вручную" not in capsys.readouterr().err
    assert [entry["а.docx"] for entry in place.history("а")] == [old["а.docx"]] and entries_agree(place)


@pytest.mark.parametrize("before", ["а.results.xlsx", "а.notes.txt"])
def test_files_of_a_run_killed_between_two_moves_are_filed_with_their_own_workbook(place, monkeypatch, capsys, before):
    build, move, made = [*place.build, "--format", "docx,xlsx"], os.replace, {}

    def die(source, target):
        if Path(target) == paths.unlimited(place.output / before):
            raise KeyboardInterrupt
        move(source, target)

    for minutes, mover, status in ((2, move, 0), (3, die, 130)):
        workbook = place.put("а.xlsx", minutes).read_bytes()
        with monkeypatch.context() as patch:
            patch.setattr(os, "replace", mover)
            assert run(*build) == status
        made[(place.output / "а.docx").read_bytes()] = workbook
    place.put("а.xlsx", 4)
    assert run(*build) == 0
    assert "вручную" not in capsys.readouterr().err
    assert {entry["а.docx"]: entry["а.xlsx"] for entry in place.history("а")} == made and entries_agree(place)


def test_files_that_are_held_for_a_moment_are_waited_for(place, monkeypatch, tmp_path):
    """As an antivirus does, something holds every file the first time that it is moved or deleted."""
    tries = []

    def held_at_first(call):
        def change(*paths, **settings):
            if str(tmp_path) in str(paths[0]) and Path(paths[0]).name != "lock" and tries[-1:] != [paths]:
                tries.append(paths)
                raise PermissionError(errno.EACCES, "sharing violation", str(paths[0]))
            return call(*paths, **settings)

        return change

    monkeypatch.setattr(store, "PAUSES", (0,))
    for name in ("replace", "rename", "unlink"):
        monkeypatch.setattr(os, name, held_at_first(getattr(os, name)))
    command = ["archive", place.books, "-o", tmp_path / "п.zip", "--reports", place.output, "--format", "xlsx"]
    for minutes, status in ((2, 0), ("много", 1), (3, 0)):
        place.put("а.xlsx", minutes)
        assert run(*command) == status
    assert len(place.history("а")) == 1 and not (place.output / "а.errors.txt").exists()


def test_an_open_index_fails_no_build(place, locked, monkeypatch, capsys):
    place.put("а.xlsx")
    run(*place.tabulate)
    locked.add(place.output / "index.html")
    place.put("а.xlsx", 5)
    assert (run(*place.tabulate), "11,5 мин" in place.index()) == (0, True), "it can still be written in place"

    def refuse(path, _):
        raise PermissionError(errno.EACCES, "sharing violation", str(path))

    place.put("а.xlsx", 8)
    monkeypatch.setattr(Path, "write_bytes", refuse)
    assert run(*place.tabulate) == 0
    assert "index.html не обновлен" in capsys.readouterr().err


def test_an_outdated_page_goes_to_history_with_its_report(place):
    place.put("а.xlsx")
    run(*place.tabulate, "--html")
    old = {name: (place.output / name).read_bytes() for name in ("а.html", "а.results.xlsx")}
    place.put("а.xlsx", 3)
    run(*place.tabulate)
    [entry] = place.history("а")
    assert old.items() <= entry.items() and not (place.output / "а.html").exists()


def test_tables_beside_their_workbooks_neither_replace_one_nor_pass_for_one(place, capsys):
    inputs = {path: path.read_bytes() for path in (place.put("а.xlsx"), place.put("а.results.xlsx", 3))}
    build = ["-o", place.books, "--format", "xlsx"]
    assert (run("build", place.books, *build), run("build", *place.books.glob("*.xlsx"), *build, "--force")) == (0, 0)
    assert sorted(path.name for path in place.books.rglob("*.xlsx") if ".reportgen" not in path.parts) == [
        "а.results-2.xlsx", "а.results.results.xlsx", "а.results.xlsx", "а.xlsx",
    ]  # fmt: skip
    assert inputs == {path: path.read_bytes() for path in inputs}
    assert run("calc", shutil.copy(place.books / "а.results-2.xlsx", place.books / "закупка.xlsx")) == 1
    assert "таблицы результатов" in capsys.readouterr().err


def test_on_windows_every_write_goes_by_the_long_spelling(place, monkeypatch, tmp_path):
    """Another folder stands in for the prefixed path: whatever does not use it shows in the plain one."""
    long = tmp_path / "long"
    monkeypatch.setattr("reportgen.folder.store.unlimited", lambda _: long)
    for minutes in (2, 3):
        place.put(f"{'п' * 100}/{'и' * 100}.xlsx", minutes)
        assert run(*place.tabulate) == 0
    assert not place.output.exists()
    assert max(len(name) for name in files_in(long)) > 260
    assert paths.extended(r"\\?\UNC\server\share\a") == paths.extended(r"\\server\share\b\..\a")

import json
import shutil
import sys
import time
from contextlib import closing

import psutil
import pytest
from books import A1, content
from running import eventually, files_in, run, started, workers_of

from reportgen.folder import watch, workers
from reportgen.folder.job import BuildOptions
from reportgen.folder.record import BuildRecord
from reportgen.formats import Format

GREEDY = """
{% if document.product.startswith("жадная") %}{% set hoard = "x" * (document.product | length) * 10**8 %}{% endif %}
{% if document.product.startswith(("жадная", "вечная")) %}{% for _ in range(10**12) %}{% endfor %}{% endif %}
"""


@pytest.fixture
def watching(place, request):
    with started("watch", place.books, "-o", place.output, "--format", getattr(request, "param", "xlsx")) as process:
        eventually((place.output / "index.html").exists)
        yield process


def minutes_in(place, name):
    try:
        return round(json.loads((place.output / f"{name}.json").read_bytes())["system"]["mttr"] * 60, 6)
    except FileNotFoundError:
        return None


def test_a_slow_copy_is_waited_for(place, watching):
    place.put("первая.xlsx")
    eventually(lambda: minutes_in(place, "первая"))
    whole = content(A1)
    with (place.books / "а.xlsx").open("wb", buffering=0) as file:
        for start in range(0, len(whole), 2000):
            time.sleep(0.8)
            assert not list(place.output.glob("а.*"))
            file.write(whole[start : start + 2000])
    assert eventually(lambda: minutes_in(place, "а")) == 7.5


@pytest.mark.parametrize("watching", ["docx"], indirect=True)
def test_errors_appear_as_files_and_go_when_the_workbook_is_mended(place, watching):
    place.put("а.xlsx", "много")
    eventually((place.output / "а.errors.xlsx").exists)
    place.put("~$а.xlsx")
    saved = place.put("A1B2C3D4.tmp", 5)  # Excel saves aside, renames the old file away and the new one in
    (place.books / "а.xlsx").rename(place.books / "old.tmp")
    saved.rename(place.books / "а.xlsx")
    eventually(lambda: files_in(place.output) == ["index.html", "а.docx", "а.json", "а.notes.txt"])
    assert minutes_in(place, "а") == 11.5


def test_it_outlives_vanished_folders_a_dead_worker_and_a_report_that_cannot_be_replaced(place, watching):
    shutil.rmtree(place.books)
    assert any("недоступна" in watching.stdout.readline() for _ in range(2))
    eventually(lambda: workers_of(watching))[0].kill()
    (place.output / "а.results.xlsx" / "open in Excel").mkdir(parents=True)
    place.put("а.xlsx")
    eventually(lambda: "Отчет не обновлен" in (place.output / "index.html").read_text("utf-8"))
    shutil.rmtree(place.output / "а.results.xlsx")
    eventually(lambda: "7,50 мин" in (place.output / "index.html").read_text("utf-8"))
    place.output.rename(place.output.with_name("gone"))
    eventually(lambda: minutes_in(place, "а"))


@pytest.mark.skipif(sys.platform == "win32", reason="terminate() is a hard kill there")
def test_it_stops_cleanly(watching):
    workers = eventually(lambda: workers_of(watching))
    watching.terminate()
    assert (watching.wait(60), "Traceback" in watching.stdout.read()) == (0, False)
    assert not any(worker.is_running() for worker in workers)


@pytest.fixture
def greedy(tmp_path):
    """Templates with which some workbooks never end."""
    (tmp_path / "шаблоны" / "sections").mkdir(parents=True)
    (tmp_path / "шаблоны" / "sections" / "conclusion.html").write_text(GREEDY, "utf-8")
    return tmp_path / "шаблоны"


def events(place, templates=None, listen=lambda _: None):
    options = BuildOptions(place.output, templates=templates, formats=(Format.XLSX,))
    limits = workers.Limits(seconds=400)  # it only ends a hung test, and must outlast several slow starts of a worker
    return closing(watch.Watcher(place.books, options, 1, limits, listen).events())


def next_record(coming):
    return next(event for event in coming if isinstance(event, BuildRecord))


def test_others_go_past_slow_workbooks_and_a_changed_one_begins_again(place, greedy, monkeypatch):
    monkeypatch.setattr(workers, "SLOW", 0.2)
    place.put("вечная 1.xlsx")
    place.put("вечная 2.xlsx")
    place.put("обычная.xlsx")
    with events(place, greedy) as coming:
        first = next_record(coming)
        assert (first.name, first.status) == ("обычная", "built")
        place.put("вечная 1.xlsx", "много")
        second = next_record(coming)
        assert (second.name, second.status) == ("вечная 1", "refused")


@pytest.mark.parametrize(("name", "limit"), [("вечная", ["--time-limit", "1"]), ("жадная", ["--memory-limit", "400"])])
def test_a_job_past_a_limit_is_stopped_and_told_which(place, greedy, name, limit):
    place.put(f"{name}.xlsx")
    errors = place.output / f"{name}.errors.txt"
    with started(
        "watch", place.books, "-o", place.output, "--format", "xlsx", "--templates", greedy, *limit
    ) as process:
        eventually(errors.exists)
        assert process.poll() is None
    assert all(words in errors.read_text("utf-8-sig") for words in limit)
    assert run(*place.tabulate) == 0 and not errors.exists()


def test_a_fault_of_the_machine_is_tried_again(place, monkeypatch):
    monkeypatch.setattr(watch, "RETRY", 0.05)
    deaths = [1, 2]

    def kill_the_worker(progress):
        if progress.is_first and deaths and deaths.pop():
            for worker in workers_of(psutil.Process()):
                worker.kill()

    place.put("а.xlsx")
    with events(place, listen=kill_the_worker) as coming:
        assert "памяти" in next_record(coming).errors[0]["message"]
        assert next_record(coming).status == "built"


def test_a_folder_that_cannot_be_read_is_named_until_it_can(place, unreadable):
    unreadable.add(closed := place.put("закрытая/а.xlsx").parent)
    with events(place) as coming:
        assert str(closed) in next(event for event in coming if isinstance(event, str))
        unreadable.clear()
        assert next_record(coming).name == "закрытая/а"

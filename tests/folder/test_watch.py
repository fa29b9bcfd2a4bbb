import json
import shutil
import sys
import time

import pytest
from books import A1, content
from running import eventually, files_in, started, workers_of


@pytest.fixture
def watching(place):
    with started("watch", place.books, "-o", place.output) as process:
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


def test_errors_appear_as_files_and_go_when_the_workbook_is_mended(place, watching):
    place.put("а.xlsx", "два")
    eventually((place.output / "а.errors.xlsx").exists)
    place.put("~$а.xlsx")
    saved = place.put("A1B2C3D4.tmp", 5)  # Excel saves aside, renames the old file away and the new one in
    (place.books / "а.xlsx").rename(place.books / "old.tmp")
    saved.rename(place.books / "а.xlsx")
    eventually(lambda: files_in(place.output) == ["index.html", "а.json", "а.pdf"])
    assert minutes_in(place, "а") == 11.5


def test_it_outlives_vanished_folders_a_dead_worker_and_a_report_that_cannot_be_replaced(place, watching):
    shutil.rmtree(place.books)
    assert any("недоступна" in watching.stdout.readline() for _ in range(2))
    eventually(lambda: workers_of(watching))[0].kill()
    (place.output / "а.pdf" / "open in a viewer").mkdir(parents=True)
    place.put("а.xlsx")
    eventually(lambda: "Отчет не обновлен" in (place.output / "index.html").read_text("utf-8"))
    shutil.rmtree(place.output / "а.pdf")
    eventually(lambda: "7,50 мин" in (place.output / "index.html").read_text("utf-8"))
    place.output.rename(place.output.with_name("gone"))
    eventually(lambda: minutes_in(place, "а"))


@pytest.mark.skipif(sys.platform == "win32", reason="terminate() is a hard kill there")
def test_it_stops_cleanly(watching):
    workers = eventually(lambda: workers_of(watching))
    watching.terminate()
    assert (watching.wait(60), "Traceback" in watching.stdout.read()) == (0, False)
    assert not any(worker.is_running() for worker in workers)

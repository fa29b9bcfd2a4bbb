"""Print the speed and memory figures of docs/performance.md. All of them take about twenty minutes.

Name some measures to run only those: python -m tools.benchmark cold large
"""

import argparse
import compileall
import gc
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import count
from pathlib import Path
from statistics import median
from typing import NamedTuple

import psutil

from reportgen.assets import EXAMPLES, example_names
from reportgen.calculation.calculation import Calculation, calculate_book
from reportgen.calculation.model import model_of
from reportgen.calculation.notes import Notes
from reportgen.calculation.reserve.task import run_task
from reportgen.calculation.sizing import size_kit
from reportgen.pipeline import calculation_of, warm_up
from reportgen.report import pdf
from reportgen.report.compose import compose
from reportgen.workbook.files.grid import MOST_ROWS
from reportgen.workbook.reader import read_book
from reportgen.workbook.schema import Document

from . import benchmark_books as books
from .benchmark_books import plain_workbook
from .examples import Example
from .examples.ost_a2 import EXAMPLE as OST_A2
from .make_examples import workbook_of

Measure = tuple[str, float, float | None]
"""What was measured, the figure, and the most it may be, if there is a limit."""

REPORTGEN = [sys.executable, "-m", "reportgen"]
BASELINE = """
import sys, pandas, openpyxl, scipy.special, weasyprint
for name in sys.argv[1:]:
    weasyprint.HTML(name).write_pdf(name + ".pdf")
"""
MIB = 2**20


def seconds(*command: object) -> float:
    return clocked(lambda: subprocess.run([str(word) for word in command], check=True, capture_output=True))


def clocked(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def ratio(first: Callable[[], float], second: Callable[[], float], times: int = 5) -> float:
    """The median over runs taken in turn, so that a busy moment of the machine slows both."""
    return median(first() / second() for _ in range(times))


def cold(folder: Path) -> Iterator[Measure]:
    for name in ("ost-a2", "rack", "spares-kit"):
        build = [*REPORTGEN, "build", EXAMPLES / f"{name}.xlsx", "-o", folder, "--force"]
        seconds(*build, "--html")
        baseline = [
            sys.executable,
            "-c",
            BASELINE,
            shutil.copy(folder / f"{name}.html", folder / "baseline.html"),
        ]
        yield f"one report, cold ({name})", ratio(timer(*build), timer(*baseline)), 1.3


def batch(folder: Path) -> Iterator[Measure]:
    inbox, output = folder / "books", folder / "output"
    inbox.mkdir()
    for number, name in enumerate(example_names()):
        shutil.copy(EXAMPLES / f"{name}.xlsx", inbox / f"{number}.xlsx")
    build = [*REPORTGEN, "build", inbox, "--jobs", "2", "-o"]
    seconds(*build, folder / "pages", "--html")
    baseline = timer(sys.executable, "-c", BASELINE, *(folder / "pages").glob("[0-9]*.html"))
    yield "all the examples on two cores", ratio(timer(*build, output, "--force"), baseline, 3), 0.75
    one = timer(*REPORTGEN, "build", EXAMPLES / "ost-a2.xlsx", "-o", folder / "one", "--force")
    yield "the same folder again, to one cold report", ratio(timer(*build, output), one), 0.2


def drop(folder: Path) -> Iterator[Measure]:
    with watching(folder) as (_, dropped):
        numbers = count()

        def report(workbook: Callable[[int], bytes]) -> float:
            return dropped(workbook(next(numbers)))

        for kind, workbook in (("styled", styled_terminal), ("plain", lambda n: plain_workbook(books.terminal(n)))):
            report(workbook)
            if export := exporter(folder, workbook(0)):
                yield (
                    f"drop to PDF under watch, to LibreOffice ({kind} workbook)",
                    ratio(partial(report, workbook), export),
                    1.5,
                )


def watch(folder: Path) -> Iterator[Measure]:
    with watching(folder) as (process, dropped):
        memory = []
        for number in range(200):
            dropped(styled_terminal(number))
            memory.append(sum(resident(process)))
    # The worker is replaced now and then, so the worst moment is taken and not the last.
    yield "most memory of watch up to 200 reports, to that after 20", max(memory) / memory[19], 1.2


def rows(folder: Path) -> Iterator[Measure]:
    few, many = (built(folder, workbook_of(books.many_blocks(number))) for number in (100, 1000))
    yield "1000 blocks and symptoms, to 100", many.seconds / few.seconds, 10
    yield "their peak memory, MiB", many.together, 700


def large(folder: Path, workbook: Path | None = None) -> Iterator[Measure]:
    content = workbook.read_bytes() if workbook else plain_workbook(books.four_devices(4000))
    export = exporter(folder, content)
    runs = [(built(folder, content), export() if export else 0) for _ in range(3)]
    yield "the large workbook to PDF, s", median(run.seconds for run, _ in runs), None
    if export:
        yield "that, to LibreOffice", median(run.seconds / theirs for run, theirs in runs), 8
    yield "its largest process, MiB", max(run.largest for run, _ in runs), 500
    word = built(folder, content, "docx")
    yield "the large workbook to Word, s", word.seconds, None
    yield "its largest process, MiB", word.largest, None


def limit(folder: Path) -> Iterator[Measure]:
    content = plain_workbook(books.four_devices(MOST_ROWS - 4))
    for title, ending, most in (("PDF", "pdf", 1024), ("Word", "docx", None)):
        run = built(folder, content, ending)
        yield f"20 000 blocks and 10 000 symptoms to {title}, s", run.seconds, None
        yield "their peak memory, MiB", run.together, most


def kit(_: Path) -> Iterator[Measure]:
    for sizing in ("по стоимости", "по бюджету"):
        yield f"500 rows sized «{sizing}», to their rendering", sizing_to_rendering(books.many_spares(500, sizing)), 1


def groups(_: Path) -> Iterator[Measure]:
    figure = sizing_to_rendering(books.spared_groups(200, 20))
    yield "200 rows with 20 redundant groups sized by cost, to their rendering", figure, 1


def level(_: Path) -> Iterator[Measure]:
    figure = sizing_to_rendering(books.many_spares(100, "по стоимости", strategy="4"))
    yield "100 rows «по уровню» sized by cost, to their rendering", figure, 1


def nodes(_: Path) -> Iterator[Measure]:
    notes = Notes()
    book = read_book(plain_workbook(books.many_nodes(300, 100, 20)), "", notes)
    warm_up()
    start = time.perf_counter()
    calculation = calculate_book(book, notes)
    figure = (time.perf_counter() - start) / rendering(calculation)
    yield "300 members in 100 nodes, 20 of them shared, computed, to their rendering", figure, 1


def task(_: Path) -> Iterator[Measure]:
    book = calculation_of((EXAMPLES / "time-reserve.xlsx").read_bytes(), "").book
    slowest = max(clocked(partial(run_task, row, book.failure_types, Notes())) for row in book.tasks)
    yield "a task with four laws, to half a second", slowest / 0.5, 1


def timer(*command: object) -> Callable[[], float]:
    return partial(seconds, *command)


def sizing_to_rendering(example: Example) -> float:
    """The kit is sized first, so that nothing has been remembered from the report."""
    content, notes = plain_workbook(example), Notes()
    model = model_of(read_book(content, "", notes), notes)
    warm_up()
    start = time.perf_counter()
    sized = size_kit(model, notes)
    sizing = time.perf_counter() - start
    if sized.gap:
        print(f"The next kit was not proved the best: the gap is {sized.gap:.2%}.", file=sys.stderr)
    return sizing / rendering(calculation_of(content, ""))


def rendering(calculation: Calculation) -> float:
    """From the results to the PDF, with the garbage collector off as it is in a worker."""
    gc.disable()
    try:
        return clocked(lambda: pdf.render(pdf.page_of(compose(calculation, "")), {}))
    finally:
        gc.enable()


def exporter(folder: Path, workbook: bytes) -> Callable[[], float] | None:
    """Times LibreOffice's export of the workbook to PDF; None where there is no LibreOffice."""
    if not (soffice := shutil.which("soffice")):
        print("LibreOffice is not installed: the ratio to it is left out.", file=sys.stderr)
        return None
    (folder / "exported.xlsx").write_bytes(workbook)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    export = timer(soffice, profile, "--headless", "--convert-to", "pdf", "--outdir", folder, folder / "exported.xlsx")
    export()  # the first run makes the profile
    return export


class Built(NamedTuple):
    seconds: float
    largest: float
    together: float
    """The most MiB of any one process, and of all at once."""


def built(folder: Path, workbook: bytes, ending: str = "pdf") -> Built:
    (folder / "a.xlsx").write_bytes(workbook)
    command = [*REPORTGEN, "build", str(folder / "a.xlsx"), "-o", str(folder / "output"), "--force", "--format", ending]
    start, samples = time.perf_counter(), []
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        samples.append(resident(process))
        time.sleep(0.02)
    assert process.returncode == 0
    return Built(time.perf_counter() - start, max(map(max, samples)) / MIB, max(map(sum, samples)) / MIB)


def resident(process: psutil.Process) -> list[int]:
    with suppress(psutil.Error):
        return [each.memory_info().rss for each in [process, *process.children(recursive=True)]]
    return [0]


def styled_terminal(number: int) -> bytes:
    return workbook_of(OST_A2 | {Document: [OST_A2[Document][0] | {"first_sheet": number + 1}]})


@contextmanager
def watching(folder: Path) -> Iterator[tuple[psutil.Process, Callable[[bytes], float]]]:
    """A running watch, and a function that drops a workbook and says how long its report took."""
    inbox, output, names = folder / "drop", folder / "output", count()
    inbox.mkdir()

    def dropped(workbook: bytes) -> float:
        name, start = next(names), time.perf_counter()
        (inbox / f"{name}.xlsx").write_bytes(workbook)
        while not (output / f"{name}.pdf").exists():
            assert time.perf_counter() - start < 120, "no report came"
            time.sleep(0.01)
        return time.perf_counter() - start

    process = psutil.Popen([*REPORTGEN, "watch", str(inbox), "-o", str(output)], stdout=subprocess.DEVNULL)
    try:
        yield process, dropped
    finally:
        process.terminate()
        process.wait()


def main(words: list[str]) -> int:
    every = (cold, batch, drop, watch, rows, large, limit, kit, groups, level, nodes, task)
    measures: dict[str, Callable[[Path], Iterator[Measure]]] = {measure.__name__: measure for measure in every}
    parser = argparse.ArgumentParser("python -m tools.benchmark", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="MEASURE", help=", ".join(measures))
    parser.add_argument("--workbook", type=Path, help="the workbook of `large`, in place of the one generated")
    options = parser.parse_args(words)
    if unknown := [name for name in options.names if name not in measures]:
        parser.error(f"no measure {unknown[0]}; choose from {', '.join(measures)}")
    measures["large"] = partial(large, workbook=options.workbook)
    compileall.compile_dir(Path(__file__).parents[1] / "reportgen", quiet=1)  # as pip leaves it, and the libraries

    print(f"{os.cpu_count()} cores, Python {sys.version.split()[0]}\n")
    print("| Name | Measure | Figure | At most |\n|---|---|---|---|")
    holds = True
    for name in options.names or measures:
        with tempfile.TemporaryDirectory() as folder:
            for what, figure, most in measures[name](Path(folder)):
                is_missed = most is not None and figure > most
                shown = f"{figure:.3g}" if figure < 100 else f"{figure:.0f}"
                print(f"| {name} | {what} | {shown} | {most or ''} |{' MISSED' if is_missed else ''}", flush=True)
                holds &= not is_missed
    return 0 if holds else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

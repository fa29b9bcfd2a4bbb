"""Print the speed and memory figures of docs/performance.md. All of them take about twenty minutes.

Name some measures to run only those: python -m tools.benchmark cold structures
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
from dataclasses import dataclass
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

Timer = Callable[[], float]
"""Does some work, and returns the seconds that it took."""


class Measure(NamedTuple):
    what: str
    figure: float
    most: float | None = None
    seconds: tuple[float, ...] = ()
    """For a ratio, the two times that it compares."""

    @property
    def is_missed(self) -> bool:
        return self.most is not None and self.figure > self.most


@dataclass(frozen=True)
class Bench:
    """What a measure works with."""

    folder: Path
    repeats: int
    workbook: Path | None
    """The user's own large workbook."""

    def ratio(self, what: str, first: Timer, second: Timer, most: float) -> Measure:
        """The median over runs taken in turn, so that a busy moment of the machine slows both."""
        pairs = [(first(), second()) for _ in range(self.repeats)]
        times = tuple(median(side) for side in zip(*pairs, strict=True))
        return Measure(what, median(one / other for one, other in pairs), most, times)


REPORTGEN = [sys.executable, "-m", "reportgen"]
_BARE_LIBRARIES = """
import sys, pandas, openpyxl, scipy.special, weasyprint
for name in sys.argv[1:]:
    weasyprint.HTML(name).write_pdf(name + ".pdf")
"""
BASELINE = [sys.executable, "-c", _BARE_LIBRARIES]
MIB = 2**20


def seconds(*command: object) -> float:
    return clocked(lambda: subprocess.run([str(word) for word in command], check=True, capture_output=True))


def clocked(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def once(what: str, first: float, second: float, most: float) -> Measure:
    """The ratio of two times that were each taken once."""
    return Measure(what, first / second, most, (first, second))


def cold(bench: Bench) -> Iterator[Measure]:
    for name in ("ost-a2", "rack", "spares-kit"):
        build = [*REPORTGEN, "build", EXAMPLES / f"{name}.xlsx", "-o", bench.folder, "--force"]
        seconds(*build, "--html")
        page = shutil.copy(bench.folder / f"{name}.html", bench.folder / "baseline.html")
        yield bench.ratio(f"one report, cold ({name})", timer(*build), timer(*BASELINE, page), 1.3)


def batch(bench: Bench) -> Iterator[Measure]:
    examples = [(EXAMPLES / f"{name}.xlsx").read_bytes() for name in example_names()]
    yield on_two_cores(bench, "all the examples on two cores", examples, 0.75)


def twelve(bench: Bench) -> Iterator[Measure]:
    yield on_two_cores(bench, "twelve ordinary reports on two cores", [styled_terminal(n) for n in range(12)], 0.65)
    again = timer(*REPORTGEN, "build", bench.folder / "books", "-o", bench.folder / "output")
    one = timer(*REPORTGEN, "build", EXAMPLES / "ost-a2.xlsx", "-o", bench.folder / "one", "--force")
    yield bench.ratio("the same folder again, to one cold report", again, one, 0.2)


def drop(bench: Bench) -> Iterator[Measure]:
    with watching(bench.folder) as (_, dropped):
        numbers = count()

        def report(workbook: Callable[[int], bytes]) -> float:
            return dropped(workbook(next(numbers)))

        for kind, workbook in (("styled", styled_terminal), ("plain", lambda n: plain_workbook(books.terminal(n)))):
            report(workbook)
            if export := exporter(bench.folder, workbook(0)):
                what = f"drop to PDF under watch, to LibreOffice ({kind} workbook)"
                yield bench.ratio(what, partial(report, workbook), export, 1.5)


def watch(bench: Bench) -> Iterator[Measure]:
    with watching(bench.folder) as (process, dropped):
        memory = []
        for number in range(200):
            dropped(styled_terminal(number))
            memory.append(sum(resident(process)))
    # The worker is replaced now and then, so the worst moment is taken and not the last.
    yield Measure("most memory of watch up to 200 reports, to that after 20", max(memory) / memory[19], 1.2)


def rows(bench: Bench) -> Iterator[Measure]:
    few, many = (built(bench.folder, workbook_of(books.many_blocks(number))) for number in (100, 1000))
    yield once("1000 blocks and symptoms, to 100", many.seconds, few.seconds, 10)
    yield Measure("their peak memory, MiB", many.together, 700)


def large(bench: Bench) -> Iterator[Measure]:
    content = bench.workbook.read_bytes() if bench.workbook else plain_workbook(books.four_devices(4000))
    runs = []

    def to_pdf() -> float:
        runs.append(built(bench.folder, content))
        return runs[-1].seconds

    if export := exporter(bench.folder, content):
        yield bench.ratio("the large workbook to PDF, to LibreOffice", to_pdf, export, 8)
    else:
        yield Measure("the large workbook to PDF, s", to_pdf())
    yield Measure("its largest process, MiB", max(run.largest for run in runs), 500)
    word = built(bench.folder, content, "docx")
    yield Measure("the large workbook to Word, s", word.seconds)
    yield Measure("its largest process, MiB", word.largest)


def limit(bench: Bench) -> Iterator[Measure]:
    content = plain_workbook(books.four_devices(MOST_ROWS - 4))
    for title, ending, most in (("PDF", "pdf", 1024), ("Word", "docx", None)):
        run = built(bench.folder, content, ending)
        yield Measure(f"20 000 blocks and 10 000 symptoms to {title}, s", run.seconds)
        yield Measure("their peak memory, MiB", run.together, most)


def parts(bench: Bench) -> Iterator[Measure]:
    many, one = (built(bench.folder, plain_workbook(books.parts_lists(*size))) for size in ((199, 100), (1, 19_900)))
    yield once("199 devices of 100 parts to PDF, to one list as long", many.seconds, one.seconds, 2)
    yield Measure("their peak memory, MiB", many.together, 500)


def structures(bench: Bench) -> Iterator[Measure]:
    ordinary = timer(*REPORTGEN, "calc", EXAMPLES / "redundant-node.xlsx")
    for what, example in (
        ("2000 copies", books.copies(2000)),
        ("500 independent pairs", books.pairs(500)),
        ("a ladder network of 25 rungs", books.ladder(25)),
    ):
        (path := bench.folder / "structure.xlsx").write_bytes(plain_workbook(example))
        yield bench.ratio(f"calc of {what}, to an ordinary calc", timer(*REPORTGEN, "calc", path), ordinary, 3)


def kit(_: Bench) -> Iterator[Measure]:
    for sizing in ("по стоимости", "по бюджету"):
        yield sizing_to_rendering(f"500 rows sized «{sizing}»", books.many_spares(500, sizing))


def groups(_: Bench) -> Iterator[Measure]:
    yield sizing_to_rendering("200 rows with 20 redundant groups sized by cost", books.spared_groups(200, 20))


def level(_: Bench) -> Iterator[Measure]:
    yield sizing_to_rendering(
        "100 rows «по уровню» sized by cost", books.many_spares(100, "по стоимости", strategy="4")
    )


def nodes(_: Bench) -> Iterator[Measure]:
    notes = Notes()
    book = read_book(plain_workbook(books.many_nodes(300, 100, 20)), "", notes)
    warm_up()
    start = time.perf_counter()
    calculation = calculate_book(book, notes)
    what = "300 members in 100 nodes, 20 of them shared, computed, to their rendering"
    yield once(what, time.perf_counter() - start, rendering(calculation), 1)


def task(_: Bench) -> Iterator[Measure]:
    book = calculation_of((EXAMPLES / "time-reserve.xlsx").read_bytes(), "").book
    slowest = max(clocked(partial(run_task, row, book.failure_types, Notes())) for row in book.tasks)
    yield once("a task with four laws, to half a second", slowest, 0.5, 1)


def timer(*command: object) -> Timer:
    return partial(seconds, *command)


def on_two_cores(bench: Bench, what: str, workbooks: list[bytes], most: float) -> Measure:
    """Building a folder, to the bare libraries' printing the same pages one after another."""
    (inbox := bench.folder / "books").mkdir()
    for number, workbook in enumerate(workbooks):
        (inbox / f"{number}.xlsx").write_bytes(workbook)
    build = [*REPORTGEN, "build", inbox, "--jobs", "2", "-o"]
    seconds(*build, bench.folder / "pages", "--html")
    baseline = timer(*BASELINE, *(bench.folder / "pages").glob("[0-9]*.html"))
    return bench.ratio(what, timer(*build, bench.folder / "output", "--force"), baseline, most)


def sizing_to_rendering(what: str, example: Example) -> Measure:
    """The time to size a kit, to that of printing its report. Sizing goes first, while nothing is cached."""
    content, notes = plain_workbook(example), Notes()
    model = model_of(read_book(content, "", notes), notes)
    warm_up()
    start = time.perf_counter()
    sized = size_kit(model, notes)
    sizing = time.perf_counter() - start
    if sized.gap:
        print(f"The next kit was not proved the best: the gap is {sized.gap:.2%}.", file=sys.stderr)
    return once(f"{what}, to their rendering", sizing, rendering(calculation_of(content, "")), 1)


def rendering(calculation: Calculation) -> float:
    """The seconds from the results to the PDF, with the garbage collector off as it is in a worker."""
    gc.disable()
    try:
        return clocked(lambda: pdf.render(pdf.page_of(compose(calculation, "")), {}))
    finally:
        gc.enable()


def exporter(folder: Path, workbook: bytes) -> Timer | None:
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


def shown(figure: float) -> str:
    return f"{figure:.3g}" if figure < 100 else f"{figure:.0f}"


def main(words: list[str]) -> int:
    every = (cold, twelve, batch, drop, watch, rows, large, limit, parts, structures, kit, groups, level, nodes, task)
    measures: dict[str, Callable[[Bench], Iterator[Measure]]] = {measure.__name__: measure for measure in every}
    parser = argparse.ArgumentParser("python -m tools.benchmark", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="MEASURE", help=", ".join(measures))
    parser.add_argument("--repeats", type=int, default=5, help="pairs of runs for a ratio of two commands (5)")
    parser.add_argument("--workbook", type=Path, help="the workbook of `large`, in place of the one generated")
    options = parser.parse_args(words)
    if unknown := [name for name in options.names if name not in measures]:
        parser.error(f"no measure {unknown[0]}; choose from {', '.join(measures)}")
    compileall.compile_dir(Path(__file__).parents[1] / "reportgen", quiet=1)  # as pip leaves it, and the libraries

    print(f"{os.cpu_count()} cores, Python {sys.version.split()[0]}\n")
    print("| Name | Measure | Figure | At most | Seconds |\n|---|---|---|---|---|")
    holds = True
    for name in options.names or measures:
        with tempfile.TemporaryDirectory() as folder:
            for each in measures[name](Bench(Path(folder), options.repeats, options.workbook)):
                times = " to ".join(map(shown, each.seconds))
                row = f"| {name} | {each.what} | {shown(each.figure)} | {each.most or ''} | {times} |"
                print(row + (" MISSED" if each.is_missed else ""), flush=True)
                holds &= not each.is_missed
    return 0 if holds else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

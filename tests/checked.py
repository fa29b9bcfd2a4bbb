"""What the reader alone makes of a workbook, with no calculation."""

from books import content

from reportgen import WorkbookError
from reportgen.workbook.problems import Problems
from reportgen.workbook.reader import read_book


def read(book):
    """The book of a workbook that raises no problem at all."""
    found, problems = outcome(book)
    found_problems = [str(each) for each in (*problems.errors, *problems.warnings)]
    assert found_problems == [], found_problems
    return found


def outcome(book):
    """The book, or None if it was refused, and the problems."""
    problems = Problems()
    try:
        return read_book(content(book), "Изделие", problems), problems
    except WorkbookError:
        return None, problems


def refused(book, *words):
    """Where the errors are, as «code Sheet!A1». Their messages must hold the words."""
    return _places(outcome(book)[1].errors, words)


def warned(book, *words):
    """The book of an accepted workbook, and where the warnings are."""
    found, problems = outcome(book)
    assert not problems.errors, list(map(str, problems.errors))
    return found, _places(problems.warnings, words)


def _places(problems, words):
    messages = " ".join(problem.message for problem in problems)
    assert all(word in messages for word in words), messages
    return [f"{problem.code} {problem.sheet}!{problem.cell}" for problem in problems]

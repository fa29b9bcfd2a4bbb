"""What must hold between cells. After these checks the methods can take their inputs on trust.

The checks run even when some cells could not be read, so that all errors are reported at once. Such a cell
holds None while `has` is true for it: ask `has` whether a cell was filled, and guard a value before use.
"""

from ..book import Book
from ..problems import Problems
from .devices import check_device
from .parts import check_part
from .product import check_composition
from .requirements import with_subjects
from .single_sheets import check_failure_types, check_outages, with_appendix_letter
from .spares import check_spares


def check(book: Book, problems: Problems) -> Book:
    """Returns the book with the requirements' subjects and the appendix letter in their proper spelling."""
    for device in book.device_data.values():
        check_device(device, problems)
    for part in book.part_data.values():
        check_part(part, problems)
    check_composition(book, problems)
    check_spares(book, problems)
    check_failure_types(book, problems)
    check_outages(book, problems)
    return with_appendix_letter(with_subjects(book, problems), problems)

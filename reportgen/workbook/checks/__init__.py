"""What must hold between cells. After these checks the methods can take their inputs on trust.

The checks run even when some cells could not be read, so that all errors are reported at once. Such a cell
holds None while `has` is true for it: ask `has` whether a cell was filled, and guard a value before use.
"""

from dataclasses import replace

from ..book import Book
from ..problems import Problems
from .devices import check_device
from .environment import with_environment_once
from .parts import check_part
from .parts_lists import with_parts_rated
from .product import check_composition
from .rates import as_if_typed, with_one_source
from .requirements import checked_requirements
from .single_sheets import check_failure_types, check_maintenance, check_outages, with_appendix_letter
from .spares import check_spares
from .structure import check_structure


def check(book: Book, problems: Problems) -> Book:
    """Returns the book with one source for each rate, and with subjects and the appendix letter properly spelled."""
    book = with_one_source(with_parts_rated(book, problems), problems)
    rated = as_if_typed(book)
    book = with_environment_once(book, rated, problems)
    for device in rated.device_data.values():
        check_device(device, problems)
    for part in rated.part_data.values():
        check_part(part, problems)
    check_composition(rated, problems)
    check_structure(book, problems)
    check_spares(rated, problems)
    check_maintenance(book.parameters, problems)
    check_failure_types(book, problems)
    check_outages(book, problems)
    return with_appendix_letter(replace(book, requirements=checked_requirements(rated, problems)), problems)

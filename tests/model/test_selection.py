"""A function that reaches one copy in several ways, against a list of the states of every physical unit."""

import pytest
from small_chain import units_chain

from reportgen.model import Copies, Member, Node, Structure, Switching, solve
from reportgen.model.selection import written_out

A, B = (0.1, 1), (0.05, 3)
CABINETS = {f"{name}{copy}": cells for copy in "123" for name, cells in (("a", A), ("b", B))}


def with_function(items, needed, cabinets_needed=3, **cells):
    """Three cabinets, each the series of a and b."""
    nodes = (Node("1 × Шкаф", ("a", "b"), 2), Node("Ф", items, needed))
    copies = (Copies("Шкаф", "1 × Шкаф", 3, cabinets_needed, **cells), Copies("2 × Шкаф", "1 × Шкаф", 2, 2))
    return Structure((Member("a", *A), Member("b", *B)), ("Шкаф",), nodes, copies=copies)


def assert_is(structure, chain):
    found = solve(written_out(structure, "Ф")).figures("Ф").worst
    assert (found.down, found.rate * found.up) == pytest.approx((chain.down, chain.outages))


@pytest.mark.parametrize("cabinets_needed", [1, 2, 3])
@pytest.mark.parametrize(
    ("items", "needed"),
    [
        (("Шкаф", "1 × Шкаф"), 2),
        (("Шкаф", "1 × Шкаф"), 1),
        (("Шкаф", "2 × Шкаф"), 1),
        (("Шкаф", "a"), 2),
        (("2 × Шкаф", "b"), 1),
        (("Шкаф", "2 × Шкаф", "a"), 2),
    ],
)
def test_the_first_copy_is_the_same_one_throughout_a_function(items, needed, cabinets_needed):
    def is_up(failed):
        sound = [not failed & {f"a{copy}", f"b{copy}"} for copy in "123"]
        up = {"Шкаф": sum(sound) >= cabinets_needed, "1 × Шкаф": sound[0], "2 × Шкаф": all(sound[:2])}
        return sum(up.get(item, f"{item}1" not in failed) for item in items) >= needed

    assert_is(with_function(items, needed, cabinets_needed), units_chain(CABINETS, is_up))


def test_some_units_of_a_row_are_among_all_its_units():
    members = (Member("Д", *A, 4, 4, unit="1 × Д"), Member("1 × Д", *A), Member("b", *B))
    nodes = (Node("K", ("2 × Д", "b"), 2), Node("Ф", ("Д", "K"), 1))
    structure = Structure(members, ("Д", "b"), nodes, copies=(Copies("2 × Д", "1 × Д", 2, 2),))
    units = dict.fromkeys("1234", A) | {"b": B}
    assert_is(structure, units_chain(units, lambda failed: not failed & set("1234") or not failed & set("12b")))


def test_copies_within_copies_are_written_out_at_each_level():
    copies = (Copies("Модуль", "a", 2, 1), Copies("Шкаф", "Модуль", 2, 2))
    structure = Structure((Member("a", *A),), ("Шкаф",), (Node("Ф", ("Шкаф", "a"), 2),), copies=copies)
    assert_is(
        structure, units_chain(dict.fromkeys("1234", A), lambda failed: "1" not in failed and not failed >= set("34"))
    )


def test_copies_that_are_reached_in_one_way_stay_as_they_are():
    structure = with_function(("2 × Шкаф",), 1)
    assert written_out(structure, "Ф") is structure


def test_copies_with_no_reserve_are_written_out_in_bulk():
    structure = with_function(("Шкаф", "a"), 1).with_block(Copies("Шкаф", "1 × Шкаф", 2000, 2000))
    assert written_out(structure, "Ф").named["Шкаф"].items == ("1 × Шкаф", "Шкаф (экземпляры 2–2000)")


def test_written_out_copies_keep_their_common_cause_and_switching():
    structure = with_function(("Шкаф", "a"), 2, 2, common_cause=0.1, switching=Switching(0.9))
    before, after = (solve(each).figures("Шкаф").worst for each in (structure, written_out(structure, "Ф")))
    assert (after.down, after.rate) == pytest.approx((before.down, before.rate))

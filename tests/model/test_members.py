"""One member with units missing, against its Markov chain solved as a system of equations."""

import numpy as np
import pytest
from scipy.linalg import expm, null_space

from reportgen.model.definition import Member
from reportgen.model.members import after_a_sound_start, out_of_action, outages_in_a_burst, solve_member
from reportgen.model.unrepaired import unrepaired

RATE, REPAIR, DELAY = 0.05, 3, 1
MEMBERS = [
    Member("Г", RATE, REPAIR, count=count, needed=needed, loaded=loaded, crews=crews)
    for count, needed in [(1, 1), (3, 3), (2, 1), (5, 2)]
    for loaded, crews in [(True, None), (True, 1), (True, 2), (False, 1), (False, 3)]
]


def generator(member, missing, repair_rate):
    """Over the number of failed units. Only units with a crew each go on failing while the member is down."""
    units = member.count - missing
    last = units if member.crews is None else units - member.needed + 1
    rates = np.zeros((last + 1, last + 1))
    for failed in range(last):
        rates[failed, failed + 1] = member.rate * (units - failed if member.loaded else member.needed)
        rates[failed + 1, failed] = repair_rate * min(failed + 1, member.crews or units)
    return rates - np.diag(rates.sum(axis=1))


def steady(member, missing):
    chances = null_space(generator(member, missing, 1 / (REPAIR + DELAY)).T)[:, 0]
    return chances / chances.sum()


@pytest.mark.parametrize("member", MEMBERS)
def test_downtime_and_outages_with_spares_at_hand(member):
    chances, state = steady(member, 0), solve_member(member, (), DELAY, 24).state()
    outages = chances[member.depth - 1] * member.needed * RATE
    assert np.ravel(state) == pytest.approx([chances[: member.depth].sum(), chances[member.depth :].sum(), outages])


@pytest.mark.parametrize("member", MEMBERS)
def test_units_out_of_action_are_those_missing_and_those_under_repair(member):
    for missing in range(member.depth + 1):
        expected = np.zeros(member.depth + 1)
        for failed, share in enumerate(steady(member, missing)):
            expected[min(missing + failed, member.depth)] += share
        assert out_of_action(member, missing, DELAY) == pytest.approx(expected)


def test_a_unit_that_is_repaired_at_once_is_out_only_while_it_is_missing():
    assert out_of_action(Member("Г", RATE, 0, count=3, crews=1), 1, 0).tolist() == [0, 1, 0, 0]


@pytest.mark.parametrize("member", [each for each in MEMBERS if each.crews == 1])
def test_left_without_repair_from_any_start(member):
    rates = generator(member, 0, 0)
    for missing, later in enumerate(expm(rates * 20)):
        expected = [later[:-1].sum(), later[-1], (later @ rates)[-1]]
        assert np.ravel(unrepaired(member, np.array([20.0]), missing)) == pytest.approx(expected)


@pytest.mark.parametrize("member", MEMBERS)
def test_soon_after_a_sound_start(member):
    later = expm(generator(member, 0, 1 / (REPAIR + DELAY)) * 2.5)[0]
    expected = [
        later[: member.depth].sum(),
        later[member.depth :].sum(),
        later[member.depth - 1] * member.needed * RATE,
    ]
    assert np.ravel(after_a_sound_start(member, DELAY, np.array([2.5]))) == pytest.approx(expected)


@pytest.mark.parametrize("member", [each for each in MEMBERS if each.crews])
def test_a_burst_holds_as_many_outages_as_the_first_one_is_slower_to_come_than_the_next(member):
    times = np.linalg.solve(-generator(member, 0, 1 / (REPAIR + DELAY))[:-1, :-1], np.ones(member.depth))
    assert outages_in_a_burst(member, DELAY) == pytest.approx(times[0] / times[-1])

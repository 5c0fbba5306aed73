"""The figures that a team size stands for."""

import pytest

from app.advise.team_size import TeamFigures, figures_for
from tests.builders import person, project, workspace


def office(*projects, scale=1, **fields):
    """Less pay, the three proposals are worth 100, 200 and 900 for each place that they need."""
    usual = [
        project("A", work={"web": 1}, value=110 * scale),
        project("B", work={"web": 1, "art": 1}, value=420 * scale),
        project("C", work={"art": 2}, value=920 * scale),
    ]
    people = [person("Ana", {"web": 1, "art": 1}, rate=10 * scale)]
    return workspace(*(projects or usual), **{"people": people} | fields)


@pytest.mark.parametrize("scale", [0.01, 1, 1000])
def test_the_price_is_a_share_of_what_the_median_place_is_worth(scale):
    assert figures_for(office(scale=scale), "small") == TeamFigures(pytest.approx(30 * scale), 0.75)
    assert figures_for(office(scale=scale), "smallest") == TeamFigures(pytest.approx(60 * scale), 0.5, 2)
    assert not figures_for(office(scale=scale), "any")


def test_a_proposal_that_takes_many_people_has_its_worth_spread_over_them():
    large = project("A", work={"web": 20}, value=1200)  # ten people, for half of their four months
    assert figures_for(office(large), "small").bookings == 15


def test_without_values_cost_stands_in_and_without_money_there_is_no_price():
    duty = project("A", work={"web": 2}, decision="in")
    assert figures_for(office(duty), "small").bookings == 0.75
    assert figures_for(office(duty, scale=0), "small") == TeamFigures(0, 0.75)


def test_a_price_stays_until_it_is_well_off():
    assert [figures_for(office(), "small", price).bookings for price in (23, 25, 37, 38)] == [30, 25, 37, 30]


@pytest.mark.parametrize(("period", "unevenness"), [("day", 1), ("week", 1), ("quarter", 0.75)])
def test_short_periods_allow_a_pause(period, unevenness):
    assert figures_for(office(calendar={"period": period}), "small").unevenness == unevenness


@pytest.mark.parametrize("fields", [{"people": []}, {"rules": {"staffing": "dedicated"}}])
def test_nothing_is_set_where_there_are_no_teams_to_shape(fields):
    assert not figures_for(office(**fields), "smallest")


def test_taking_the_figures_out_leaves_no_trace_of_them():
    data = office(rules={"budget": 5}, goal={"cost": 2})
    sized = figures_for(data, "smallest").put_in(data)
    assert TeamFigures().put_in(sized).to_data() == data.to_data() != sized.to_data()

"""The parameters of the search for teams."""

from typing import NamedTuple


class Tuning(NamedTuple):
    """Most are chances. Temperatures and prices are shares of a typical project's worth."""

    # Rounds. Effort is for each demand.
    first_temperature: float = 0.12  # as a long round begins
    last_temperature: float = 0.003  # and as any round ends
    baseline_temperature: float = 0.01  # in place of the first, where the plan is to stay near a baseline
    descent: float = 0.04  # the last part of a round, in which no loss is accepted and so ties are broken
    first_effort: int = 4000  # of the first round
    full_effort: int = 80_000  # a shorter round begins cooler in proportion
    thorough_effort: int = 25_000  # after a round of this length, a longer one gains only a few percent
    longest_round: int = 100  # as a multiple of the first; every later round is that long if time allows
    patience: int = 3  # such rounds in a row without a gain, after which the search ends
    exchanges: int = 12  # times in a round at which the two cores compare their plans

    # What a step takes out of the plan.
    newcomer: float = 0.1  # it makes room for a project that is left out
    whole_project: float = 0.1  # otherwise, it takes out a whole project, and not only some of its work
    releasing: float = 0.4  # that work is one person's, and not one demand's
    competing_projects: float = 0.8  # the mean number of other projects that go out with a whole one
    competing_demands: float = 1.0  # the mean number of other projects' demands that are staffed anew
    sharing: float = 0.5  # such a demand shares a person with the first, and not just a skill
    retiming: float = 0.5  # a demand's whole task is timed anew
    displacing: float = 0.15  # the step may book over other projects' work
    urgent_displacing: float = 0.6  # the same, while a must-do is missing or a baseline is being mended
    displacements: float = 3.0  # the mean number of lines that it cuts before it stops doing so
    premium: float = 0.5  # the mean surcharge on displaced time, as a share of that time's price
    topping_up: float = 0.6  # a demand that has lost some rows keeps the rest

    # How it puts projects back.
    replacements: float = 1.0  # left-out projects that are tried for each one that has lost its place
    tournament: float = 3.0  # left-out projects that are drawn, of which the most promising is tried
    recall: float = 0.6  # a project starts from the dates that it last had
    following: float = 0.2  # a demand takes back what is still free of its last rows
    delay: float = 0.4  # a project that starts afresh waits for a random time
    project_tries: float = 2.0
    task_tries: float = 3.0

    # How it chooses people.
    offers: float = 2.0  # the candidates who are asked, for each person who is chosen
    least_booking_price: float = 0.02  # guides the choice where the goal's own price is lower
    tie_break: float = 1e-6  # what a booking costs the plan where the goal gives it no price
    noise: float = 0.5  # the most that chance adds to an offer, in prices of a booking
    versatility: float = 0.5  # the bonus for each other need that someone could meet, in prices of a booking
    remainder: float = 0.7  # the bookings that any unfinished demand is expected to need, at least
    leftover_price: float = 0.02  # the mean price of a candidate's unused time, as a share of its worth
    shadow: float = 0.3  # the weight of shadow prices in an offer
    usable: float = 0.85  # the share of everyone's time that shadow prices expect a plan to use

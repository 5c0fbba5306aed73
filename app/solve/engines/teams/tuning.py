"""The parameters of the search for teams. Shares are chances, unless they say otherwise."""

from typing import NamedTuple


class Tuning(NamedTuple):
    # The temperature as a round begins and ends, as a share of a typical project's net worth.
    hot: float = 0.015
    cold: float = 0.002
    mending_heat: float = 0.006  # in place of `hot`, where the plan is to stay near a baseline
    descent: float = 0.04  # the last part of a round, in which no loss is accepted and so ties are broken
    tie_break: float = 1e-6  # the least price of a booking, as a share of a typical project's net worth
    first_effort: int = 1500  # of the first round, for each demand
    longest_round: int = 1000  # as a multiple of the first
    exchanges: int = 12  # times in a round at which the two cores compare their plans
    # What a step takes apart.
    newcomer: float = 0.2  # it tries to bring in a project that is left out
    whole_seed: float = 0.3  # otherwise, it places a whole project anew, and not only some of its work
    rival_projects: float = 0.5  # the mean number of other projects that it takes out
    rival_demands: float = 1.0  # and of other demands that it staffs anew
    sharing: float = 0.5  # such a demand is one that shares a person with the first, and not just a skill
    releasing: float = 0.4  # the work that it takes out is one person's, and not one demand's
    retiming: float = 0.5  # such a demand's task is also timed anew
    displacing: float = 0.1  # it may book over other projects' work
    insisting: float = 0.5  # the same, while a must-do is missing or a baseline is being mended
    displacements: float = 2.0  # the mean number of lines that it cuts before it stops doing so
    premium: float = 0.5  # the mean surcharge on displaced time, as a share of its price
    topping_up: float = 0.6  # a displaced demand keeps the rest of its rows
    # How it puts the plan together again.
    extras: float = 1.0  # projects that are tried for each one that has lost its place
    tournament: float = 3.0  # left-out projects that are drawn, of which the most promising is tried
    recall: float = 0.6  # a project starts from the dates that it last had
    following: float = 0.2  # a demand takes back what is still free of its last rows
    delay: float = 0.4  # a project that starts afresh waits for a random time
    project_tries: float = 2.0
    task_tries: float = 3.0
    noise: float = 1.0  # the most that chance adds to an offer, in prices of a seat
    remainder: float = 0.7  # the seats that any unfinished demand is expected to need, at least
    offers: float = 2.0  # the candidates who are asked, for each person who is chosen
    thrift: float = 0.02  # the mean price of a candidate's time that is left over, as a share of its worth
    seat_price: float = 0.02  # the least price of a seat, as a share of a typical project's net worth
    shadow: float = 0.3  # the weight of shadow prices in an offer
    usable: float = 0.85  # the share of everyone's time that shadow prices expect a plan to use

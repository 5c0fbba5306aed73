"""The decoder's main loop: wishes are granted in order, from where they differ from the last ones."""

from typing import Any

from app.solve.arrays import Ints, Table
from app.solve.backends.jit.compiler import compiled, inner
from app.solve.engines.greedy.booking import unbook
from app.solve.engines.greedy.placing import place_bundle, toggle
from app.solve.engines.greedy.tables import NONE, Agenda, Ledger

# The rows of the scratch array: bundles in the order placed, and a chain of waiting ones.
_PLACED, _PATH = range(2)


@inner
def _rewind(agenda: Agenda, ledger: Ledger, step: Any, stacks: Ints) -> None:
    rules, books = agenda.rules[0], ledger.books[0]
    unbook(ledger, step.rows)
    while rules.placed > step.placed:
        rules.placed -= 1
        toggle(agenda, agenda.bundles[stacks[_PLACED, rules.placed]])
    rules.value, rules.duration, books.cost, books.growth = step.value, step.duration, step.cost, step.growth


@inner
def _grant(agenda: Agenda, ledger: Ledger, step: Any, stacks: Ints) -> bool:
    """Place a bundle after those of its prerequisites that are missing."""
    rules, books = agenda.rules[0], ledger.books[0]
    if agenda.bundles[step.bundle].placed:
        return True
    stacks[_PATH, 0], depth = step.bundle, 0
    while depth >= 0:
        index = stacks[_PATH, depth]
        bundle = agenda.bundles[index]
        for place in range(bundle.first_needed, bundle.stop_needed):
            if not agenda.bundles[agenda.lists[place]].placed:
                depth += 1
                stacks[_PATH, depth] = agenda.lists[place]
                break
        else:
            delay, style = (0, NONE) if depth else (step.delay, step.style)
            if not place_bundle(agenda, ledger, index, delay, style):
                return False
            stacks[_PLACED, rules.placed] = index
            rules.placed += 1
            depth -= 1
    gain = rules.value_weight * (rules.value - step.value) - rules.cost_weight * (books.cost - step.cost)
    gain += rules.growth_weight * (books.growth - step.growth)
    gain -= rules.duration_weight * (rules.duration - step.duration)
    return bool(gain >= 0 or not step.picky)


@compiled
def decode(agenda: Agenda, ledger: Ledger, wishes: Ints, steps: Table, stacks: Ints, strict: bool) -> int:
    """Each wish is a bundle, a delay, a style and whether it must pay. Returns how many were refused.

    With `strict`, the first refusal ends the decoding.
    """
    rules, books, refused = agenda.rules[0], ledger.books[0], 0
    for index in range(len(wishes)):
        step = steps[index]
        wish = (wishes[index, 0], wishes[index, 1], wishes[index, 2], wishes[index, 3])
        if index >= rules.steps or wish != (step.bundle, step.delay, step.style, step.picky):
            if index < rules.steps:
                _rewind(agenda, ledger, step, stacks)
            rules.steps = index + 1
            step.bundle, step.delay, step.style, step.picky = wish
            step.rows, step.cost, step.growth = books.rows, books.cost, books.growth
            step.placed, step.value, step.duration = rules.placed, rules.value, rules.duration
            step.fits = _grant(agenda, ledger, step, stacks)
            if not step.fits:
                _rewind(agenda, ledger, step, stacks)
        refused += not step.fits
        if refused and strict:
            return refused
    if len(wishes) < rules.steps:
        _rewind(agenda, ledger, steps[len(wishes)], stacks)
        rules.steps = len(wishes)
    return refused

"""The decoder's main loop: place projects in priority order, reusing the previous decode's common prefix."""

from typing import Any

from app.solve.arrays import Ints, Table
from app.solve.backends.jit.compiler import compiled, inner
from app.solve.backends.jit.references import by_reference
from app.solve.engines.greedy.booking import unbook
from app.solve.engines.greedy.placing import place_bundle, toggle
from app.solve.engines.greedy.tables import NONE, Instance, Ledger

# Rows of the scratch array: bundles in the order placed, and the depth-first path through prerequisites.
_PLACED, _PATH = range(2)


@inner
def _rewind(instance: Instance, ledger: Ledger, step: Any, stacks: Ints) -> None:
    rules, books = instance.rules[0], ledger.books[0]
    unbook(ledger, step.rows)
    while rules.placed > step.placed:
        rules.placed -= 1
        toggle(instance, instance.bundles[stacks[_PLACED, rules.placed]])
    rules.value, rules.duration, books.cost, books.growth = step.value, step.duration, step.cost, step.growth


@inner
def _place_with_prerequisites(instance: Instance, ledger: Ledger, step: Any, stacks: Ints) -> bool:
    """Place a bundle after those of its prerequisites that are missing."""
    rules, books = instance.rules[0], ledger.books[0]
    if instance.bundles[step.bundle].placed:
        return True
    stacks[_PATH, 0], depth = step.bundle, 0
    while depth >= 0:
        index = stacks[_PATH, depth]
        bundle = instance.bundles[index]
        for place in range(bundle.first_needed, bundle.stop_needed):
            if not instance.bundles[instance.lists[place]].placed:
                depth += 1
                stacks[_PATH, depth] = instance.lists[place]
                break
        else:
            delay, style = (0, NONE) if depth else (step.delay, step.style)
            if not place_bundle(instance, ledger, index, delay, style):
                return False
            stacks[_PLACED, rules.placed] = index
            rules.placed += 1
            depth -= 1
    gain = rules.value_weight * (rules.value - step.value) - rules.cost_weight * (books.cost - step.cost)
    gain += rules.growth_weight * (books.growth - step.growth)
    gain -= rules.duration_weight * (rules.duration - step.duration)
    gain -= rules.bookings_weight * (books.bookings - step.bookings)
    return bool(gain >= 0 or not step.must_pay)


@compiled
def decode(demand: Instance, supply: Ledger, entries: Ints, steps: Table, stacks: Ints, strict: bool) -> int:
    """Each entry is a bundle, a delay, a style and whether it must pay. Returns how many were left out.

    With `strict`, decoding stops at the first that is left out.
    """
    instance, ledger = by_reference(demand), by_reference(supply)
    rules, books, refused = instance.rules[0], ledger.books[0], 0
    for index in range(len(entries)):
        step = steps[index]
        entry = (entries[index, 0], entries[index, 1], entries[index, 2], entries[index, 3])
        if index >= rules.steps or entry != (step.bundle, step.delay, step.style, step.must_pay):
            if index < rules.steps:
                _rewind(instance, ledger, step, stacks)
            rules.steps = index + 1
            step.bundle, step.delay, step.style, step.must_pay = entry
            step.rows, step.bookings, step.cost, step.growth = (
                books.rows,
                books.bookings,
                books.cost,
                books.growth,
            )
            step.placed, step.value, step.duration = rules.placed, rules.value, rules.duration
            step.fits = _place_with_prerequisites(instance, ledger, step, stacks)
            if not step.fits:
                _rewind(instance, ledger, step, stacks)
        refused += not step.fits
        if refused and strict:
            return refused
    if len(entries) < rules.steps:
        _rewind(instance, ledger, steps[len(entries)], stacks)
        rules.steps = len(entries)
    return refused

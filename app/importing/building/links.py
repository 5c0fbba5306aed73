"""References in a cell, such as "Build; P2.1 SS +1 to +3". Both reading and writing."""

import re
from collections.abc import Callable, Container, Iterator
from dataclasses import replace
from typing import Any

from app.importing.building.builder import Builder
from app.importing.building.draft import Item
from app.importing.layout import TASKS
from app.importing.mapping import lists
from app.importing.mapping.entries import Entry
from app.importing.parsers.numbers import parse_quantity
from app.importing.parsers.words import quoted, trim
from app.model.errors import InputError
from app.model.folding import fold

Finder = Callable[[str], Item | None]

_LAG = r"\d[\d.,]*(?:e[-+]?\d+)? ?(?:(?!to\b)[a-z]+)?"
_TERMS = re.compile(
    rf"[ (]*(?P<type>FS|SS|FF|SF)?[ ,]*(?:lag )?(?P<min_lag>[-+] ?{_LAG})?"
    rf"(?: ?to (?P<max_lag>[-+]? ?{_LAG}))?\)?",
    re.IGNORECASE,
)
_TERMS_BEGIN = re.compile(r"(?=[ (]*(?:FS|SS|FF|SF|[-+] ?\d))", re.IGNORECASE)


def references(
    builder: Builder, entry: Entry | None, noun: str, find: Finder, names: Callable[[], Any]
) -> Iterator[tuple[Item, Item]]:
    """Each item that a cell names, with the terms of the link to it."""
    if entry is None or not entry.value:
        return
    for text in _items(entry.value, find):
        try:
            target, terms = _target(text, find)
            if target is not None:
                yield target, _terms(builder, terms, entry)
            elif fold(text) not in ("", "none", "na"):
                raise InputError(f"there is no {noun} {quoted(text)}{builder.findings.hint(text, names())}")
        except InputError as error:
            builder.findings.refuse(entry.place, error)


def _items(text: str, find: Finder) -> Iterator[str]:
    """Commas and the like separate too, but only where the text is not a name as it stands."""

    def is_found(item: str) -> bool:
        try:
            return _target(item, find)[0] is not None
        except InputError:
            return True

    for item in [text] if not text.startswith('"') and is_found(text) else lists.split_items(text):
        if is_found(item):
            yield item
            continue
        for part in lists.split_items(item, ","):
            pieces = [piece for piece in re.split(r" (?:and|&|\+|/) | +", part) if piece]
            yield from pieces if not is_found(part) and pieces and all(map(is_found, pieces)) else [part]


def _target(item: str, find: Finder) -> tuple[Item | None, re.Match[str] | None]:
    if parts := lists.unquote(item):
        terms = _TERMS.fullmatch(parts[1][:80])
        return (find(parts[0]), terms) if terms else (find(item), None)
    if (whole := find(item)) is not None:
        return whole, None
    for split in _TERMS_BEGIN.finditer(item, max(len(item) - 80, 1)):
        terms = _TERMS.fullmatch(item, split.start())
        is_apart = terms and (terms["type"] or item[split.start()] in " +(")  # "Phase-2" is not Phase, less 2
        if is_apart and (target := find(trim(item[: split.start()]))) is not None:
            return target, terms
    return None, None


def _terms(builder: Builder, terms: re.Match[str] | None, entry: Entry) -> Item:
    link = Item(place=entry.place)
    if terms and terms["type"]:
        link["type"] = terms["type"].upper()
    for key in ("min_lag", "max_lag"):
        if terms and terms[key]:
            lag = replace(entry, value=parse_quantity(terms[key], "point"), column=TASKS.column[key])
            link[key] = builder.converter.value(lag) or 0
    return link


def link_text(id: str, link: dict[str, Any], taken: Container[str]) -> str:
    """`taken` holds the folded names that the text must not be mistaken for."""

    def signed(lag: float) -> str:
        return ("" if lag < 0 else "+") + lists.figure_text(lag)

    terms = [link["type"]] if link.get("type", "FS") != "FS" else []
    if link.get("min_lag") or "max_lag" in link:
        terms.append(signed(link.get("min_lag", 0)))
    if "max_lag" in link:
        terms.append(f"to {signed(link['max_lag'])}")
    is_mistakable = bool(terms) and fold(" ".join([id, *terms])) in taken
    return " ".join([lists.quote(id, always=is_mistakable), *terms])

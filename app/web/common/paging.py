"""Searching, sorting and paging a long table by its address: `?q=web&sort=-value&page=2`."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

from fastapi import Request

Row = TypeVar("Row")


@dataclass(frozen=True)
class Page(Generic[Row]):
    rows: list[Row]
    number: int
    size: int
    total: int  # of the rows that match, on all pages
    query: str = ""
    sort: str = ""

    @property
    def first(self) -> int:
        return (self.number - 1) * self.size + 1

    @property
    def last(self) -> int:
        return self.first + len(self.rows) - 1


def paged(
    request: Request,
    rows: Iterable[Row],
    *,
    text: Callable[[Row], str] | None = str,
    sorts: Mapping[str, Callable[[Row], Any]] | None = None,
    size: int = 50,
) -> Page[Row]:
    """The page that the address asks for, or the nearest one.

    `text` is what a search looks through. Without it, the caller has done the search.
    """
    query, sort = request.query_params.get("q", "").strip(), request.query_params.get("sort", "")
    found = list(rows)
    if text and (words := folded(query).split()):
        found = [row for row in found if all(map(folded(text(row)).__contains__, words))]
    if key := (sorts or {}).get(sort.removeprefix("-")):
        found.sort(key=key, reverse=sort.startswith("-"))
    return replace(page_of(found, request.query_params.get("page", ""), size), query=query, sort=sort)


def page_of(rows: list[Row], asked: str, size: int) -> Page[Row]:
    pages = max(-(-len(rows) // size), 1)
    number = min(max(int(asked[:9]), 1), pages) if asked.isdecimal() else 1
    return Page(rows[(number - 1) * size : number * size], number, size, len(rows))


def alphabetical(name: str) -> str:
    """What to sort a name by, so that P2 comes before P10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), folded(name))


def folded(text: str) -> str:
    """Text without case or accents, so that "zoe" finds Zoë and sorts beside her."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))

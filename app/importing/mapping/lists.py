"""Several things in one cell: names, pairs, or a figure for each period. Both reading and writing."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby

from app.importing.parsers.words import quoted, trim
from app.model.errors import InputError

_QUOTED = r'"(?:[^"]|"")*"'
_REPEAT = re.compile(r"(.+?) ?[×x*] ?(\d{1,6})")
_LONGEST_SERIES = 100_000


def split_items(text: str, separators: str = ";|\n") -> list[str]:
    """Items keep their quotation marks, inside which nothing separates."""
    found = re.findall(rf"\s*{_QUOTED}[^{separators}]*|[^{separators}]+", text)
    return [item for each in found if (item := trim(each))]


def unquote(item: str) -> tuple[str, str] | None:
    """The name in quotation marks that begins an item, and what follows it."""
    match = re.match(_QUOTED, item)
    return (match[0][1:-1].replace('""', '"'), trim(item[match.end() :])) if match else None


def name_in(item: str) -> str:
    parts = unquote(item)
    return parts[0] if parts and not parts[1] else item


def quote(name: str, *, always: bool = False) -> str:
    is_plain = re.fullmatch(r"\w[\w .-]*", name) and not always
    return name if is_plain else '"' + name.replace('"', '""') + '"'


def split_pair(item: str) -> tuple[str, str]:
    """The name and the value in "Web: 80%", "Web = 80%" or "Web (80%)". The value may be missing."""
    if parts := unquote(item):
        return parts[0], trim(parts[1].lstrip(":="))
    match = re.fullmatch(r"(.+)[:=]([^:=]+)|(.+)\(([^()]+)\)", item[:1000])
    return (trim(match[1] or match[3]), trim(match[2] or match[4])) if match else (item, "")


def is_series(text: str) -> bool:
    return ";" in text or "|" in text or bool(_REPEAT.fullmatch(text[:100]))


def split_series(text: str) -> list[str]:
    """The figures of "20; 18 × 3", one by one."""
    figures: list[str] = []
    for item in map(trim, re.split(r"[;|]", text.rstrip(";|"))):
        repeat = _REPEAT.fullmatch(item[:100])
        figures += [repeat[1]] * int(repeat[2]) if repeat else [item]
        if len(figures) > _LONGEST_SERIES:
            raise InputError(f"{quoted(text)} has too many figures")
    return figures


def figure_text(figure: float) -> str:
    """A figure in full, never as 1.125, which a reader could take for a thousand and more."""
    text = repr(float(figure)).removesuffix(".0")
    return text + "0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text


def series_text(figures: Sequence[float]) -> str:
    parts = []
    for figure, run in groupby(figures):
        count = len(list(run))
        parts += [f"{figure_text(figure)} × {count}"] if count > 3 else [figure_text(figure)] * count
    return "; ".join(parts) + (";" if len(figures) == 1 else "")


def names_text(names: Iterable[str]) -> str:
    return "; ".join(map(quote, names))


def pairs_text(figures: Mapping[str, float]) -> str:
    return "; ".join(f"{quote(name)}: {figure_text(figure)}" for name, figure in figures.items())

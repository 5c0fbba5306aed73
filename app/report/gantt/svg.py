"""Build SVG elements as strings, with users' text escaped.

Styling uses presentation attributes, which the content security policy allows and a page's style sheet can
override by class.
"""

import unicodedata
from html import escape

from app.report.text import printable

INK, MUTED, LINE, BAND, PAPER, ALERT = "#182225", "#566468", "#e1e5e6", "#eceff0", "#ffffff", "#b0261e"
FONT = "Inter, 'Segoe UI', Helvetica, Arial, sans-serif"


def element(name: str, content: str = "", /, **attributes: object) -> str:
    """`content` is markup. Attributes are named with `_` for `-`, and `class_` for `class`."""
    written = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{_value(value)}"'
        for key, value in attributes.items()
        if value is not None
    )
    return f"<{name}{written}>{content}</{name}>" if content else f"<{name}{written}/>"


def _value(value: object) -> str:
    return f"{round(value, 2):.10g}" if isinstance(value, float | int) else escape(printable(str(value)))


def text(words: str, /, name: str = "text", **attributes: object) -> str:
    return element(name, escape(printable(words)), **attributes)


def text_width(words: str, size: float) -> float:
    """Estimate the width of some text, on the high side, since the reader's font is not known here."""
    return size * sum(map(_letter_width, words))


def _letter_width(letter: str) -> float:
    if letter in "MWmw@%…" or unicodedata.east_asian_width(letter) in "WF":
        return 1.0
    return 0.32 if letter in " ,.:;'·iIjlftr()" else 0.72 if letter.isupper() else 0.61


def shortened(words: str, size: float, room: float) -> str:
    """The words on one line, cut to fit."""
    words = " ".join(words.split())[: int(room / size * 4)]
    if text_width(words, size) <= room:
        return words
    while words and text_width(words + "…", size) > room:
        words = words[:-1]
    return words.rstrip() + "…"

"""Names, answers and ratings as they are typed."""

import re
import unicodedata

from app.model.errors import InputError
from app.model.folding import INVISIBLE, fold, folded

_EDGES = " \t\r\n\x0b\x0c\u00a0\u2009\u202f\u3000" + INVISIBLE


class AmbiguousError(InputError):
    """Text that has two readings. `topic` names the choice that would settle it."""

    def __init__(self, message: str, topic: str) -> None:
        super().__init__(message)
        self.topic = topic


def trim(text: str) -> str:
    return text.strip(_EDGES)


def one_line(text: str) -> str:
    return text if text.isprintable() else " ".join(filter(None, map(trim, re.split(r"[\t\r\n]", text))))


def same(text: str) -> str:
    """A name without its case and spacing, but with its signs: C++ and C# stay apart."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().replace("’", "'").split())


def quoted(text: object) -> str:
    """A user's text for a message, cut short if it is long."""
    shown = " ".join(str(text).split())
    return f"“{shown if len(shown) <= 60 else shown[:57] + '…'}”"


_YES = folded("yes, y, true, t, 1, x, on, ja, j, wahr, oui, vrai, sí, sim, vero, verdadero, waar, tak")
_NO = folded("no, n, false, f, 0, off, nein, falsch, non, faux, não, falso, nee, onwaar, nie")


def yes_or_no(text: str) -> bool | None:
    """True or False for a yes or a no in a common language, and None for anything else."""
    if text in ("✓", "✔", "☑", "✅") or fold(text) in _YES:
        return True
    return False if text in ("✗", "✘", "☐") or fold(text) in _NO else None


def stars(text: str) -> int:
    """How many stars or dots are filled in a rating such as ★★★☆☆, and 0 for any other text."""
    return 0 if text.strip("★⭐●■☆○□ \ufe0f") else sum(map(text.count, "★⭐●■"))

"""Words compared without regard to case, accents or punctuation."""

import re
import unicodedata
from functools import lru_cache

INVISIBLE = "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060"
_MARKS = re.compile(f"[\u0300-\u036f{INVISIBLE}]")


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    plain = _MARKS.sub("", unicodedata.normalize("NFKD", text)).casefold()
    return tuple(re.findall(r"[^\W_]+", plain))


def fold(text: str) -> str:
    """Only the letters and digits: "Earliest start", "earliest_start" and "EarliestStart" are one."""
    return "".join(words(text))


def folded(listed: str) -> frozenset[str]:
    """The folded forms of a list that is separated by commas."""
    return frozenset(filter(None, map(fold, listed.split(","))))

"""The records of an MS Project XML file, with their fields typed. Entities are refused, never expanded."""

import math
import re
from dataclasses import dataclass
from datetime import datetime
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from app.importing.parsers.words import quoted
from app.model.errors import InputError

_DURATION = re.compile(r"P(?:([\d.]+)D)?(?:T(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?)?")
_LARGEST = 1e12


class Record:
    """An element's children by their names, in whichever release's namespace."""

    def __init__(self, element: Element, noun: str) -> None:
        self._noun = noun
        self._children: dict[str, list[Element]] = {}
        for child in element:
            self._children.setdefault(_name(child), []).append(child)

    def each(self, name: str, noun: str) -> list["Record"]:
        return [Record(child, noun) for child in self._children.get(name, [])]

    def within(self, name: str, noun: str) -> list["Record"]:
        """The records of a list such as Tasks, without its blank rows."""
        records = (Record(item, noun) for child in self._children.get(name, []) for item in child)
        return [record for record in records if not record.flag("IsNull")]

    def text(self, name: str) -> str:
        found = self._children.get(name)
        return " ".join((found[0].text or "").split()) if found else ""

    def flag(self, name: str, default: bool = False) -> bool:
        return {"1": True, "true": True, "0": False, "false": False}.get(self.text(name), default)

    def number(self, name: str, default: float = 0) -> float:
        return self._figure(name, self.text(name)) if self.text(name) else default

    def money(self, name: str) -> float:
        """Costs are saved in hundredths, though rates are not."""
        return max(self.number(name), 0) / 100

    def hours(self, name: str) -> float:
        if not (match := _DURATION.fullmatch(self.text(name) or "P")):
            raise self._fault(name, "a length of time such as PT8H0M0S")
        days, hours, minutes, seconds = (self._figure(name, part or "0") for part in match.groups())
        return 24 * days + hours + minutes / 60 + seconds / 3600

    def moment(self, name: str) -> datetime | None:
        if self.text(name) in ("", "NA"):
            return None
        try:
            moment = datetime.fromisoformat(self.text(name)).replace(tzinfo=None)
        except ValueError:
            raise self._fault(name, "a date that exists") from None
        if not 1900 <= moment.year < 3000:
            raise self._fault(name, "a date from 1900 to 2999")
        return moment

    def _figure(self, name: str, text: str) -> float:
        try:
            figure = float(text)
        except ValueError:
            figure = math.nan
        if not abs(figure) < _LARGEST:
            raise self._fault(name, "a number of a usable size")
        return figure

    def _fault(self, name: str, expected: str) -> InputError:
        label = self.text("Name") or self.text("UID")
        owner = f"the {self._noun} {quoted(label)}" if label else f"a {self._noun}"
        return InputError(f"{owner} has the {name} {quoted(self.text(name))}, which is not {expected}")


@dataclass
class Document:
    project: Record
    tasks: list[Record]
    resources: list[Record]
    assignments: list[Record]


def read_document(text: str) -> Document:
    try:
        root = fromstring(text.lstrip())
    except DefusedXmlException:
        raise InputError("the file declares XML entities, which MS Project files never do") from None
    except (ParseError, ValueError, LookupError) as error:
        raise InputError(f"the file is damaged, or is not XML ({error})") from None
    if _name(root) == "Workbook":
        raise InputError("this is a spreadsheet in Excel's XML format of 2003; save it as xlsx")
    if _name(root) != "Project":
        raise InputError("this XML is not from MS Project; there, choose Save As and then XML")
    project = Record(root, "project")
    return Document(
        project,
        project.within("Tasks", "task"),
        project.within("Resources", "resource"),
        project.within("Assignments", "task's assignment"),
    )


def _name(element: Element) -> str:
    return element.tag.rpartition("}")[2]

"""The parts of the xlsx format that openpyxl leaves out, or does not show while it streams."""

import io
import re
import zipfile
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import BinaryIO, NamedTuple
from xml.etree.ElementTree import Element, fromstring, iterparse

from .columns import SheetError

MAX_UNZIPPED_BYTES = 100_000_000
MAX_COLUMNS = 16_384

_TRUE = ("1", "true")
_STRICT = {
    b"purl.oclc.org/ooxml/spreadsheetml/": b"schemas.openxmlformats.org/spreadsheetml/2006/",
    b"purl.oclc.org/ooxml/officeDocument/": b"schemas.openxmlformats.org/officeDocument/2006/",
    b"purl.oclc.org/ooxml/drawingml/": b"schemas.openxmlformats.org/drawingml/2006/",
}
_NOT_XML = "\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff"


def escaped(text: str) -> str:
    """`text` with _xHHHH_ for each character that XML would refuse or change."""
    pattern = f"[{_NOT_XML}]|_(?=x[0-9A-Fa-f]{{4}}[_{_NOT_XML}])"
    return re.sub(pattern, lambda match: f"_x{ord(match[0]):04X}_", text)


def unescaped(text: str) -> str:
    """The text as it was typed."""
    if "_x" not in text:
        return text
    units = re.sub("_x([0-9A-Fa-f]{4})_", lambda match: chr(int(match[1], 16)), text)
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def repacked(data: bytes, change: Callable[[str, bytes], bytes], compression: int) -> bytes:
    """The workbook with `change`, given a part's name and content, applied to each part."""
    with zipfile.ZipFile(io.BytesIO(data)) as old:
        with zipfile.ZipFile(stream := io.BytesIO(), "w", compression) as new:
            for name in dict.fromkeys(old.namelist()):
                new.writestr(name, change(name, old.read(name)))
        return stream.getvalue()


def readable(data: bytes) -> bytes:
    """The workbook in the form that openpyxl reads rightly."""

    def change(name: str, part: bytes) -> bytes:
        for strict, usual in _STRICT.items():
            part = part.replace(strict, usual)
        # openpyxl deletes x005F_ from shared strings. Deleting it from this gives it back.
        shared = "sharedstrings" in name.lower()
        return part.replace(b"x005F_", b"x005Fx005F__") if shared else part

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNZIPPED_BYTES:
            raise SheetError(
                f"the workbook unpacks to more than {MAX_UNZIPPED_BYTES // 10**6} MB; split it"
            )
    return repacked(data, change, zipfile.ZIP_STORED)


class Origin(NamedTuple):
    """What a workbook says of the values saved with its formulas."""

    calculated: bool
    by_libreoffice: bool


def origin(workbook_xml: bytes) -> Origin:
    """A program that cannot calculate saves 0, and asks whoever opens the file to do the work."""
    settings = {_name(element): element.attrib for element in fromstring(workbook_xml)}
    calculation = settings.get("calcPr", {})
    stale = (
        calculation.get("fullCalcOnLoad") in _TRUE
        or calculation.get("calcCompleted", "1") not in _TRUE
        or (
            calculation.get("calcMode") == "manual"
            and calculation.get("calcOnSave", "1") not in _TRUE
        )
    )
    return Origin(not stale, settings.get("fileVersion", {}).get("appName") == "Calc")


class Block(NamedTuple):
    """A rectangle of cells. Rows count from 1, and columns from 0."""

    rows: range
    columns: range


@dataclass
class Layout:
    """What a worksheet holds besides its values."""

    #: The text of each formula, and the cells that it fills: several, for an array formula.
    formulas: dict[Block, str] = field(default_factory=dict)
    merges: list[Block] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)


def layout(worksheet_xml: BinaryIO) -> Layout:
    """Read a worksheet's formulas, merged ranges and hidden rows and columns."""
    from openpyxl.utils import coordinate_to_tuple

    found, n = Layout(), 0
    for _, element in iterparse(worksheet_xml):
        name = _name(element)
        if name == "mergeCell":
            found.merges.append(_block(element.attrib["ref"]))
        elif name == "col" and _is_hidden(element, "width"):
            first, last = (int(element.attrib[end]) for end in ("min", "max"))
            found.hidden_columns.update(range(first - 1, min(last, MAX_COLUMNS)))
        elif name == "row":
            n, c = int(float(element.get("r", n + 1))), -1  # an address may be left out
            if _is_hidden(element, "ht"):
                found.hidden_rows.add(n)
            for cell in element:
                c = coordinate_to_tuple(cell.attrib["r"])[1] - 1 if "r" in cell.attrib else c + 1
                for formula in (child for child in cell if _name(child) == "f"):
                    block = Block(range(n, n + 1), range(c, c + 1))
                    if formula.get("t") in ("array", "dataTable") and "ref" in formula.attrib:
                        block = _block(formula.attrib["ref"])
                    found.formulas[block] = f"={formula.text or '…'}"
            element.clear()
    return found


def _name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _is_hidden(element: Element, size: str) -> bool:
    return element.get("hidden") in _TRUE or float(element.get(size, 1)) == 0


def _block(reference: str) -> Block:
    from openpyxl.utils import range_boundaries

    left, top, right, bottom = range_boundaries(reference)  # None in A:A and in 1:1
    return Block(
        range(top or 1, (bottom or 2**20) + 1), range((left or 1) - 1, right or MAX_COLUMNS)
    )

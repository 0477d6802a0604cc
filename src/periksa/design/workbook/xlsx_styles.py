"""Reads those styles of an xlsx file that change what a cell says: its number format, its strike and its colours."""

import zipfile
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

_STYLES, _THEME = "xl/styles.xml", "xl/theme/theme1.xml"
_BUILT_IN_FORMATS = {"2": "0.00", "4": "#,##0.00", "9": "0%", "10": "0.00%"}
_THEME_COLOURS = ("lt1", "dk1", "lt2", "dk2", *(f"accent{n}" for n in range(1, 7)))  # as styles number them
_PALETTE = ("000000", "FFFFFF", "FF0000", "00FF00", "0000FF", "FFFF00", "FF00FF", "00FFFF") * 2
_LEAST_CONTRAST = 16  # of 255, in any of red, green and blue

Colour = tuple[float, ...]
BLACK: Colour = (0, 0, 0)
WHITE: Colour = (255, 255, 255)


class Lettering(NamedTuple):
    """A font, of a cell or of a part of its text."""

    is_struck: bool = False
    colour: Colour | None = BLACK  # None where it is not known


class CellStyle(NamedTuple):
    number_format: str = ""
    font: Lettering = Lettering()
    fill: Colour | None = WHITE

    def hides(self, colour: Colour | None) -> bool:
        """Tells whether text of this colour cannot be told from the cell's fill."""
        if not colour or not self.fill:
            return False
        return all(abs(ink - paper) < _LEAST_CONTRAST for ink, paper in zip(colour, self.fill, strict=True))


class Styles:
    """The styles of one workbook."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        theme, styles = xml_part(archive, _THEME), xml_part(archive, _STYLES)
        schemes = (theme.find(f".//{{*}}clrScheme/{{*}}{name}/*") for name in _THEME_COLOURS)
        self._theme = ["" if each is None else each.get("lastClr") or each.get("val", "") for each in schemes]
        self._theme[:2] = self._theme[0] or "FFFFFF", self._theme[1] or "000000"
        self._palette = [each.get("rgb", "") for each in styles.iterfind(".//{*}indexedColors/*")] or list(_PALETTE)
        own = {each.get("numFmtId", ""): each.get("formatCode", "") for each in styles.iterfind("{*}numFmts/*")}
        formats = _BUILT_IN_FORMATS | own
        fonts = {str(at): self.lettering(font) for at, font in enumerate(styles.iterfind("{*}fonts/{*}font"))}
        fills = {str(at): self._fill(fill) for at, fill in enumerate(styles.iterfind("{*}fills/{*}fill"))}
        self._of_cells = {
            str(at): CellStyle(
                formats.get(style.get("numFmtId", ""), ""),
                fonts.get(style.get("fontId", "0"), Lettering()),
                fills.get(style.get("fillId", "0"), WHITE),
            )
            for at, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        }
        conditional = enumerate(styles.iterfind("{*}dxfs/{*}dxf"))
        self.striking = {str(at) for at, each in conditional if _is_on(each.find("{*}font/{*}strike"))}

    def of(self, cell: Element) -> CellStyle:
        return self._of_cells.get(cell.get("s", "0"), CellStyle())

    def lettering(self, font: Element) -> Lettering:
        colour = font.find("{*}color")
        return Lettering(_is_on(font.find("{*}strike")), BLACK if colour is None else self._colour(colour))

    def _fill(self, fill: Element) -> Colour | None:
        pattern = fill.find("{*}patternFill")
        if pattern is not None and pattern.get("patternType", "none") == "none":
            return WHITE
        colour = fill.find("{*}patternFill[@patternType='solid']/{*}fgColor")
        return None if colour is None else self._colour(colour)

    def _colour(self, colour: Element) -> Colour | None:
        try:
            if "theme" in colour.attrib:
                digits = self._theme[int(colour.attrib["theme"])]
            else:
                digits = colour.get("rgb") or self._palette[int(colour.attrib["indexed"])]
            red, green, blue = bytes.fromhex(digits[-6:])
            tint = float(colour.get("tint", 0))
        except (LookupError, ValueError):  # the automatic colour, or one of the system's
            return None
        return tuple(part + tint * (255 - part if tint > 0 else part) for part in (red, green, blue))


def xml_part(archive: zipfile.ZipFile, name: str) -> Element:
    """Returns one part of the file, or an empty element if it has no such part."""
    return ElementTree.fromstring(archive.read(name)) if name in archive.namelist() else Element("")


def is_set(element: Element, name: str) -> bool:
    """Tells whether an attribute that holds a truth value is true."""
    return element.get(name) in ("1", "true")


def _is_on(switch: Element | None) -> bool:
    return switch is not None and switch.get("val") not in ("0", "false")

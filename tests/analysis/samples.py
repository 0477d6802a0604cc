"""Small made-up exports in the real layouts, and the means to save and to spoil them."""

from pathlib import Path

import pytest
import xlsxwriter

from periksa.analysis import read_exports
from periksa.common.diagnostics import InputError, Problem

CASE = ["Output Case", "Case Type", "Step Type"]
SIX = ["P", "V2", "V3", "T", "M2", "M3"]
BEAMS = [
    ["TABLE:  Element Forces - Beams"],
    ["Story", "Beam", "Unique Name", *CASE, "Station", *SIX, "Element", "Elem Station", "Location"],
    ["", "", "", "", "", "", "m", "kN", "kN", "kN", "kN-m", "kN-m", "kN-m", "", "m", ""],
    ["Lt é", "B1", 7, "1.2D+1.6L", "Combination", "", 0.25, -12.5, -80.125, 1, 2, 3, -1234.567, "7-1", 0.25, ""],
    ["Lt é", "B1", 7, "1.2D+1.6L", "Combination", "", 5.75, -12.5, 80.5, 1, 2, 3, 193.421, "7-1", 5.75, ""],
    [2, "B1", 8, "Env, all", "Combination", "Max", 0, 4, 1.5e-15, 0, 0, 0, 1250, "8-1", 0, ""],
    [2, "B1", 8, "Env, all", "Combination", "Min", 0, -9, -3, 0, 0, 0, -60, "8-1", 0, ""],
    [2, "B1", 8, "RSX", "LinRespSpec", "Max", 0, 5, 6, 0, 0, 0, 30, "8-1", 0, ""],
    [2, "B1", 8, "Modal", "LinModEigen", "Mode", 0, 9999, 9999, 0, 0, 0, 9999, "8-1", 0, ""],
]

E2K = """$ File made up
$ PROGRAM INFORMATION
  PROGRAM  "ETABS"  VERSION "22.0.0"
$ CONTROLS
  UNITS  "KN"  "M"  "C"
$ STORIES - IN SEQUENCE FROM TOP
  STORY "2"  HEIGHT 3,5
  STORY "Lt é"  HEIGHT 4,250
  STORY "Base"  ELEV -0,25
$ MATERIAL PROPERTIES
  MATERIAL  "fc 30"    TYPE "Concrete"    WEIGHTPERVOLUME 23,5
  MATERIAL  "fc 30"    FC 3E+04
  MATERIAL  "BJ37"    TYPE "Steel"
$ FRAME SECTIONS
  FRAMESECTION  "B 0,3x0,6"  MATERIAL "fc 30"  SHAPE "Concrete Rectangular"  D 0,6 B 0,3
  FRAMESECTION  "D"  MATERIAL "fc 30"  SHAPE "Concrete Circle"  D 0,5
  FRAMESECTION  "WF"  MATERIAL "BJ37"  SHAPE "Steel I/Wide Flange"  D 0,4 B 0,2
$ POINT COORDINATES
  POINT "1"  0 0
  POINT "2"  6 0
  POINT "3"  6 0 1,5
$ LINE CONNECTIVITIES
  LINE  "C1"  COLUMN  "1"  "1"  1
  LINE  "C2"  COLUMN  "3"  "2"  0
  LINE  "B1"  BEAM  "1"  "2"  0
$ AREA CONNECTIVITIES
  AREA "W1"  PANEL  4  "1"  "2"  "2"  "1"  1  1  0  0
$ LINE ASSIGNS
  LINEASSIGN  "B1"  "Lt é"  SECTION "B 0,3x0,6"  LENGTHOFFI 0,25 LENGTHOFFJ 0,25
  LINEASSIGN  "B1"  "2"  SECTION "B 0,3x0,6"
  LINEASSIGN  "C1"  "Lt é"  SECTION "D"
  LINEASSIGN  "C1"  "Lt é"  ANG 90
  LINEASSIGN  "C2"  "2"  SECTION "WF"
$ LOAD PATTERNS
  LOADPATTERN "Dead"  TYPE  "Dead"  SELFWEIGHT  1
$ LOAD CASES
  LOADCASE "Dead"  TYPE  "Linear Static"
  LOADCASE "Dead"  LOADPAT  "Dead"  SF  1
  LOADCASE "Push"  TYPE  "Nonlinear Static"
  LOADCASE "RSX"  TYPE  "Response Spectrum"
$ LOAD COMBINATIONS
  COMBO "COMB 1"  TYPE "Linear Add"
  COMBO "COMB 1"  DESIGN "Concrete"  COMBOTYPE "Strength"
  COMBO "COMB 1"  LOADCASE "Dead"  SF 1,4
  COMBO "Env Max"  TYPE "Envelope"
  COMBO "Env Max"  LOADCOMBO "COMB 1"  SF 1
$ LOG
  STARTCOMMENTS
  STORY about this model
  ENDCOMMENTS
  END
"""

S2K = """File made up

TABLE:  "CONNECTIVITY - FRAME"
   Frame=1   JointI=1   JointJ=2
   Frame=2   JointI=2   JointJ=3

TABLE:  "COMBINATION DEFINITIONS"
   ComboName=U1   ComboType="Linear Add"   CaseName=DEAD   ScaleFactor=1,200
   ComboName=U1   CaseName=LIVE   ScaleFactor=1,600

TABLE:  "FRAME LOCAL AXES ASSIGNMENTS 1 - TYPICAL"
   Frame=2   Angle=180

TABLE:  "FRAME SECTION ASSIGNMENTS"
   Frame=1   AnalSect="K 1"   MatProp=Other
   Frame=2   AnalSect="K 1"   MatProp=Default

TABLE:  "FRAME SECTION PROPERTIES 01 - GENERAL"
   SectionName="K 1"   Material=Beton   Shape=Rectangular _
        t3=20   t2=10

TABLE:  "JOINT COORDINATES"
   Joint=1   CoordSys=GLOBAL   CoordType=Cartesian   XorR=0   Y=0   Z=0
   Joint=2   CoordSys=GLOBAL   CoordType=Cartesian   XorR=0   Y=0   Z=100
   Joint=3   CoordSys=GLOBAL   CoordType=Cartesian   XorR=200   Y=0   Z=100

TABLE:  "MATERIAL PROPERTIES 01 - GENERAL"
   Material=Beton   Type=Concrete
   Material=Other   Type=Steel

TABLE:  "MATERIAL PROPERTIES 03B - CONCRETE DATA"
   Material=Beton   Fc=4

TABLE:  "PROGRAM CONTROL"
   ProgramName=SAP2000   CurrUnits="Kip, in, F"

END TABLE DATA
"""

PRINTED = """SAP2000 v16.1.1    5/1/14 0:03:45

Table:  Element Forces - Frames

 Frame Station OutputCase    CaseType StepType      P     V2         V3      T     M2      M3
             m                                     KN     KN         KN   KN-m   KN-m    KN-m

     1 0.00000     COMB 1 Combination          -50.00  1.000 -1.760E-15  0.000  0.000   7.000
     2 0.00000     COMB 1 Combination            0.00 20.000      0.000  0.000  0.000  30.000
"""


def table(title, header, units, *rows):
    return [[f"TABLE:  {title}"], header.split("|"), units.split("|"), *map(list, rows)]


def workbook(path: Path, *sheets) -> Path:
    with xlsxwriter.Workbook(path, {"default_date_format": "d-m"}) as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
    return path


def delimited(rows, delimiter=",", number=str) -> str:
    def shown(cell):
        text = cell if isinstance(cell, str) else number(cell)
        return f'"{text}"' if delimiter in text else text

    return "".join(delimiter.join(map(shown, row)) + "\n" for row in rows)


def saved(path: Path, text: str, encoding: str = "utf-8") -> Path:
    path.write_bytes(text.encode(encoding))
    return path


def changed(rows, row, column, value):
    rows = [list(cells) for cells in rows]
    rows[row][column] = value
    return rows


def refusal(*paths, **settings) -> Problem:
    """Returns the one problem for which these exports are refused, once it has been worded in both languages."""
    with pytest.raises(InputError) as caught:
        read_exports(paths, **settings)
    (problem,) = caught.value.problems
    (translated,) = caught.value.in_language("id").problems
    assert translated.message != problem.message
    assert translated.help != problem.help
    return problem

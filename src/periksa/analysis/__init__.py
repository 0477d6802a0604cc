"""ETABS and SAP2000 exports, read into one model in Periksa's units and signs."""

from periksa.analysis.export_table import Names, Table
from periksa.analysis.model import Found, Model
from periksa.analysis.reading import read_exports, survey_exports

__all__ = ["Found", "Model", "Names", "Table", "read_exports", "survey_exports"]

"""Reads ETABS and SAP2000 exports into one model, in Periksa's units and signs."""

from periksa.analysis.export_table import ExportTable, TextColumn
from periksa.analysis.model import Found, Model
from periksa.analysis.reading import read_exports, survey_exports

Table, Names = ExportTable, TextColumn  # their names in 0.1.0

__all__ = ["ExportTable", "Found", "Model", "Names", "Table", "TextColumn", "read_exports", "survey_exports"]

"""What to tell someone who is about to fill in a value."""

from periksa.design.form_fields import FormField
from periksa.design.forms import AT, Form
from periksa.design.workbook.words import phrases
from periksa.rulebook.types import FLAG, Record, Words


def title(field: FormField, language: str) -> str:
    if field.symbol and field.symbol.input:
        return field.symbol.input.title(language)
    about = phrases()[language]["about_key"]
    return str(about.get(field.name) or about.get(".".join(field.keys[:2]), ""))


def unit_of(field: FormField) -> str:
    return field.symbol.unit.name if field.symbol else ""


def choices(field: FormField, form: Form | None = None) -> list[str]:
    if field.keys == (AT,) and form and (places := form.kind.parent):
        return [*places.subsets, *places.places]
    if field.symbol and isinstance(field.symbol.type, Words):
        return list(field.symbol.type.words)
    return ["true", "false"] if field.symbol and field.symbol.type == FLAG else []


def hint(field: FormField, language: str) -> str:
    if not field.symbol or not (declared := field.symbol.input):
        return ""
    say, parts = phrases()[language], []
    if declared.bounds:
        low, high = (f"{bound.value:.10g}" for bound in declared.bounds)
        parts.append(say["range"].format(low=low, high=f"{high} {unit_of(field)}".strip()))
    if isinstance(field.symbol.type, Record):
        parts.append(say["bars" if field.symbol.type.name == "bars" else "spaced"])
    if declared.optional or declared.none_means:
        parts.append(say["none"])
    if declared.default:
        parts.append(say["default"])
    return " ".join(parts)

"""Runs an office's templates where they can read the report and nothing else, and says where one is broken."""

import sys
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any

import jinja2
from jinja2.exceptions import SecurityError
from jinja2.sandbox import SandboxedEnvironment

from periksa.common.diagnostics import InputError, error
from periksa.common.places import Place, Source, Span
from periksa.report.output.letterhead import read_text

_READABLE = ("periksa", "builtins", "collections", "jinja2", "markupsafe")
_MOST_FRAMES = 250  # that a template may add to the stack


class Sandbox(SandboxedEnvironment):
    """An environment for one rendering, in which a template reads only the report's own objects."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self._deepest = sum(1 for _ in traceback.walk_stack(None)) + _MOST_FRAMES

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        """Tells whether a template may read it. Paths and arrays can write files, which jinja alone would allow."""
        module = (obj if isinstance(obj, type) else type(obj)).__module__
        return module.partition(".")[0] in _READABLE and super().is_safe_attribute(obj, attr, value)

    def get_template(self, *arguments: Any, **named: Any) -> jinja2.Template:
        self._refuse_endless()
        return super().get_template(*arguments, **named)

    def call(self, /, *arguments: Any, **named: Any) -> Any:
        self._refuse_endless()
        return super().call(*arguments, **named)

    def _refuse_endless(self) -> None:
        """Stops a template that includes itself, which would crash a program that has raised Python's own limit."""
        try:
            sys._getframe(self._deepest)
        except ValueError:  # the stack is not that deep
            return
        raise RecursionError


class OfficeLoader(jinja2.BaseLoader):
    """Finds templates in an office's folder, and follows no link out of it."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def get_source(self, environment: jinja2.Environment, template: str) -> tuple[str, str, Callable[[], bool] | None]:
        path = self._folder.joinpath(*jinja2.loaders.split_template_path(template))
        if not (path.is_file() and path.resolve().is_relative_to(self._folder.resolve())):
            raise jinja2.TemplateNotFound(template)
        return read_text(path), str(path), None


def template_error(failure: Exception, folder: Path) -> InputError:
    """Returns the error for what a template raised, placed at the last line of the office's own that was run."""
    frames = [(Path(frame.filename), frame.lineno) for frame in traceback.extract_tb(failure.__traceback__)]
    own = [(path, line) for path, line in frames if line and path.is_relative_to(folder) and path.is_file()]
    where = _line(*own[-1]) if own else Place(str(folder))
    path = str(folder)
    match failure:
        case jinja2.TemplateNotFound():
            return error("template.not_found", where, path=path, name=str(failure.name))
        case jinja2.TemplateSyntaxError():
            return error("template.syntax", where, path=path, detail=failure.message)
        case jinja2.UndefinedError():
            return error("template.undefined", where, path=path, detail=failure.message)
        case SecurityError():
            return error("template.forbidden", where, path=path, detail=failure.message)
        case RecursionError():
            return error("template.endless", where, path=path)
        case KeyError():
            return error("template.unknown_key", where, path=path, key=str(failure))
    return error("template.failed", where, path=path, type=type(failure).__name__, detail=str(failure))


def _line(path: Path, number: int) -> Span:
    text = read_text(path)
    lines = text.split("\n")[:number]
    end = len("\n".join(lines))
    return Span(Source(str(path), text), end - len(lines[-1].lstrip()), end)

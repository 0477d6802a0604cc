"""Gives the results of the public functions one way to be written out."""

from abc import ABC, abstractmethod

from periksa.report.options import Options


class Result(ABC):
    """What `render` takes. `print` shows it as the command line does."""

    def __str__(self) -> str:
        return str(self._written("text", Options()))

    @classmethod
    @abstractmethod
    def _check(cls, format: str, options: Options) -> None:
        """Refuses a format or an option that it cannot be written with. The commands ask before the work starts."""

    @abstractmethod
    def _written(self, format: str, options: Options) -> str | bytes: ...

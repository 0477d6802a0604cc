"""Holds the one exception by which the mechanics refuse a section."""

from periksa.common.messages import Message


class SectionFault(ValueError):
    """The arguments describe nothing that can be built or solved. Its message says why."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message

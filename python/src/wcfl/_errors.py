"""The exceptions of the package."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._result import Result


class InputError(ValueError):
    """A circuit or an option was refused."""


class ConversionError(InputError):
    """An instruction of a circuit object cannot be checked. The message names it."""


class CheckerError(RuntimeError):
    """The program wcfl-check is missing, or ended without an answer."""


class NotEquivalentError(AssertionError):
    """The circuits differ. `result` says how."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result


class UndecidedError(RuntimeError):
    """No answer was reached within the limits. This says nothing of the circuits, so it is no AssertionError."""

    def __init__(self, result: Result | str) -> None:
        super().__init__(result)
        self.result = None if isinstance(result, str) else result


class UnsupportedError(Exception):
    """Why a converter gave up. The loop over the instructions adds which one it was."""

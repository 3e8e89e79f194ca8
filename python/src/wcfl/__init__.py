"""Prove two quantum circuits equivalent, or find an input on which they differ.

    compiled = qiskit.transpile(circuit, backend)
    result = wcfl.check_compilation(circuit, compiled)

This package converts circuits and calls the program `wcfl-check`, which does all the checking.
"""

from . import qiskit
from ._check import assert_equivalent, check, check_compilation
from ._convert import to_qasm
from ._errors import CheckerError, ConversionError, InputError, NotEquivalentError, UndecidedError
from ._result import Counterexample, Distance, Location, Result
from ._server import shutdown
from ._simulate import Amplitude, Simulation, simulate

__all__ = [
    "Amplitude",
    "CheckerError",
    "ConversionError",
    "Counterexample",
    "Distance",
    "InputError",
    "Location",
    "NotEquivalentError",
    "Result",
    "Simulation",
    "UndecidedError",
    "assert_equivalent",
    "check",
    "check_compilation",
    "qiskit",
    "shutdown",
    "simulate",
    "to_qasm",
]

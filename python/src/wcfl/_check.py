"""The calls that compare two circuits."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from . import _convert, _server
from ._command import flags
from ._errors import InputError, NotEquivalentError, UndecidedError
from ._result import Result, result_of


def check(a: Any, b: Any, **options: object) -> Result:
    """Decide whether two circuits do the same.

    Each is a Qiskit, pytket, Cirq or PyZX circuit, a path, or the text of a circuit file. The options are
    the flags of `wcfl-check equiv`: `partial=True`, `layout_in=[2, 0, 1]`, `timeout=30`, `max_memory="4GiB"`.
    `arguments` takes flags as they are typed, such as a result's `retry_with`.
    """
    return ask(_convert.pair(a, b, compilation=False, literal=bool(options.get("literal_angles"))), options)


def check_compilation(source: Any, compiled: Any, **options: object) -> Result:
    """Decide whether a compiler kept its promise. It takes what `check` takes.

    The layout comes from a transpiled Qiskit circuit or a pytket CompilationUnit. A Qiskit or pytket circuit
    that has none and is on the source's own qubits has moved nothing. Any other layout is found.
    If both circuits measure, and only at the end, their outcomes are compared, on every input.
    A compiled circuit that lacks a measurement of the source never passes: it differs, or raises InputError.
    """
    literal = bool(options.get("literal_angles"))
    return ask_of_compiler(_convert.pair(source, compiled, compilation=True, literal=literal), options)


def assert_equivalent(a: Any, b: Any, *, compilation: bool = False, **options: object) -> Result:
    """Raise NotEquivalentError, an AssertionError, if the circuits differ, and UndecidedError if that is not known.

    It asks what `check` asks, or with `compilation=True` what `check_compilation` asks.
    """
    __tracebackhide__ = True  # pytest then shows the caller's line
    result = (check_compilation if compilation else check)(a, b, **options)
    if result.verdict == "undecided":
        raise UndecidedError(result)
    if not result:
        raise NotEquivalentError(result)
    return result


def ask_of_compiler(pair: _convert.Pair, options: Mapping[str, object]) -> Result:
    """Compare outcomes where the circuits measure, unless the options say what to compare."""
    if all(options.get(name) is None for name in ("partial", "outputs", "postselect")):
        options = {"partial_if_measured": True, **options}
    result = ask(pair, options)
    if result and options.get("outputs") is None and _lost_measurements(pair, result):
        raise InputError(
            f"{pair.second.name} does not have the measurements of {pair.first.name}, so their outcomes "
            "cannot be compared; wcfl.check compares what is left"
        )
    return result


def _lost_measurements(pair: _convert.Pair, result: Result) -> bool:
    first, second = pair.first.program, pair.second.program
    return bool(
        (first and second and first.measures and not second.measures)
        # Only the report tells of files, and of single bits.
        or result.report.get("discarded", {}).get("first")
        or any(warning.endswith("only what comes before the measurements is compared") for warning in result.warnings)
    )


def ask(pair: _convert.Pair, options: Mapping[str, object]) -> Result:
    arguments = flags({**pair.options, **options})
    reply = _server.ask({**pair.first.request("a"), **pair.second.request("b"), "arguments": arguments, "text": True})
    if "error" in reply:
        raise _convert.refusal(reply["error"], (pair.first, pair.second))
    return result_of(reply, pair.first, pair.second)

"""Help for those who write passes for Qiskit's transpiler."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from . import _convert
from ._check import ask_of_compiler
from ._errors import ConversionError, UndecidedError
from ._program import Program
from ._result import Result

__all__ = ["FaultyPass", "find_faulty_pass"]

_Layout = tuple[list[int], list[int]] | None


@dataclass(frozen=True)
class FaultyPass:
    """A pass after which the circuit is wrong.

    `index` counts the passes that ran before it, and `circuit` is what it left, which the second half of
    `result.location` refers to. `undecided` names the passes just before it whose output was not decided.
    """

    name: str
    result: Result
    index: int
    circuit: Any
    undecided: tuple[str, ...] = ()

    def __str__(self) -> str:
        doubt = f" (the circuit was not decided after {', '.join(self.undecided)})" if self.undecided else ""
        return f"the circuit is wrong after pass {self.index}, {self.name}{doubt}\n{self.result}"


def find_faulty_pass(pass_manager: Any, circuit: Any, **options: object) -> FaultyPass | None:
    """Run a pass manager, and return the first pass after which the circuit is wrong, or None.

    Each step is compared with the input as `wcfl.check_compilation` would, with the same options.
    If no pass is shown wrong and the output is not shown right, it raises UndecidedError.
    A pass that loses a measurement may raise InputError, which names it.
    """
    from qiskit.converters import dag_to_circuit

    from . import _from_qiskit

    trace = _Trace(circuit, options)

    def after_pass(pass_: Any, dag: Any, property_set: Any, count: int, **_: object) -> None:
        trace.name, trace.index = pass_.name(), count
        trace.step(dag_to_circuit(dag), _layouts(dag, property_set), getattr(pass_, "qubits_initially_zero", False))

    try:
        output = pass_manager.run(circuit, callback=after_pass)
        fresh = output.layout is not None and output.layout != circuit.layout
        trace.step(output, [_from_qiskit.layout_of(output.layout) if fresh else None])
    except _FoundError as found:
        return found.fault
    if trace.last is not None and not trace.last:
        raise UndecidedError(trace.last)
    return None


def _layouts(dag: Any, properties: Any) -> list[_Layout]:
    """Return the layouts that a circuit in the making may be under.

    One pass chooses a layout and a later one applies it, and nothing records which has happened.
    """
    from qiskit.transpiler import PropertySet, TranspileLayout

    from . import _from_qiskit

    layouts: list[_Layout] = []
    for readings in properties, PropertySet({**properties, "layout": None}):
        try:
            layout = TranspileLayout.from_property_set(dag, readings)
            wires = None if layout is None else _from_qiskit.layout_of(layout)
        except (KeyError, IndexError):  # it is not for this circuit's qubits, or not yet
            continue
        if wires is None or all(sorted(side) == list(range(dag.num_qubits())) for side in wires):
            layouts.append(wires)
    return layouts or [None]


class _FoundError(Exception):
    """Ends the run of the pass manager."""

    def __init__(self, fault: FaultyPass) -> None:
        self.fault = fault


class _Trace:
    """The comparison of each step with the input."""

    def __init__(self, circuit: Any, options: Mapping[str, object]) -> None:
        self._fractions = not options.get("literal_angles")
        self._source = _convert.alone(circuit, self._fractions).program
        self._inputs: int = circuit.num_qubits
        self._options = options
        self._seen: tuple[str, _Layout] | None = None
        self._undecided: list[str] = []
        self.name, self.index = "", 0
        self.last: Result | None = None

    def step(self, circuit: Any, layouts: list[_Layout], assumes_zeros: bool = False) -> None:
        from . import _from_qiskit

        try:
            program = _from_qiskit.convert(circuit, self._fractions)
        except ConversionError as error:
            raise ConversionError(f"<after {self.name}>, {error}") from None
        text = program.text()
        if self._seen and self._seen[0] == text and self._seen[1] in layouts:
            return
        result = self._best(program, layouts, self._options)
        if result.verdict == "not_equivalent" and assumes_zeros:
            result = self._best(program, layouts, {**self._options, "ancillas": "all"})
            if result:  # Qiskit allows this pass that, so later ones answer to its output, again on every input
                self._source = program
        if result.verdict == "not_equivalent":
            raise _FoundError(FaultyPass(self.name, result, self.index, circuit, tuple(self._undecided)))
        self.last, self._seen = result, (text, program.layout)
        self._undecided = [] if result else [*self._undecided, self.name]

    def _best(self, program: Program, layouts: list[_Layout], options: Mapping[str, object]) -> Result:
        pair = _convert.Pair(
            _convert.Source("<source>", program=self._source),
            _convert.Source(f"<after {self.name}>", program=program),
            {"ancillas": range(self._inputs, program.qubits)},
        )
        results = []
        for layout in layouts:
            program.layout = layout
            if result := ask_of_compiler(pair, options):
                return result
            results.append(result)
        return next((result for result in results if result.verdict == "undecided"), results[0])

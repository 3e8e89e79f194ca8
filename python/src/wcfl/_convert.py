"""From what the user gave to what wcfl-check reads. No SDK is imported unless one of its objects is at hand."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from ._errors import ConversionError, InputError
from ._program import FIRST_LINE, Program

_CLASSES = {
    "qiskit": ("qiskit.circuit", "QuantumCircuit"),
    "pytket": ("pytket.circuit", "Circuit"),
    "unit": ("pytket.predicates", "CompilationUnit"),
    "cirq": ("cirq", "AbstractCircuit"),
    "pyzx": ("pyzx.circuit", "Circuit"),
}


@dataclass
class Source:
    """One circuit of a call: a path, text, or the program of an object."""

    name: str
    text: str | None = None
    program: Program | None = None

    def request(self, key: str) -> dict[str, str]:
        if self.program:
            return {f"{key}_text": self.program.text(), f"{key}_name": self.name}
        return {key: self.name} if self.text is None else {f"{key}_text": self.text, f"{key}_name": self.name}

    def index(self, line: int) -> int | None:
        """Return the place of the instruction that is on a line."""
        return line - FIRST_LINE if self.program and 0 <= line - FIRST_LINE < len(self.program.lines) else None

    def reword(self, message: str) -> str:
        """Name instructions where a message has lines of a text that the user never saw."""

        def place(match: re.Match[str]) -> str:
            index = self.index(int(match[1]))
            if index is None or not self.program:
                return self.name
            return f"{self.name}, instruction {index}, {self.program.name_of(index)}"

        return re.sub(re.escape(self.name) + r":(\d+)(:\d+)?", place, message) if self.program else message


@dataclass
class Pair:
    """Two circuits, and the options that say what their objects know."""

    first: Source
    second: Source
    options: dict[str, object] = field(default_factory=dict)


def refusal(message: str, sources: Sequence[Source]) -> InputError:
    reworded = message
    for source in sources:
        reworded = source.reword(reworded)
    return InputError(message) if reworded == message else ConversionError(reworded)


def to_qasm(circuit: Any) -> str:
    """Return a circuit object as the OpenQASM 3 that wcfl-check is given, with its phase and layout."""
    program = alone(circuit).program
    if not program:
        raise TypeError("to_qasm takes a Qiskit, pytket, Cirq or PyZX circuit")
    _lay_out(program, circuit, other=None)
    return program.text()


def alone(circuit: Any, fractions: bool = False) -> Source:
    circuit = _unwrapped(circuit)
    return _source("<circuit>", circuit, _order(circuit), states_width=True, fractions=fractions)


def pair(a: Any, b: Any, compilation: bool, literal: bool) -> Pair:
    """Convert two circuits. In a compilation, the second is what a compiler made of the first."""
    if compilation:  # if the source was compiled before, its wires are the logical qubits now
        a = _unwrapped(a)
    ours, theirs = _unwrapped(a), _unwrapped(b)
    orders = (_order(ours), _order(theirs)) if "unit" in (_kind(a), _kind(b)) else _orders(a, b, compilation)
    fixed = compilation or _kind(ours) == _kind(theirs)
    # Against anything else a factor must stay as Qiskit's exporters write it, or the two would not cancel.
    fractions = _kind(a) == _kind(b) == "qiskit" and not literal
    names = ("<source>", "<compiled>") if compilation else ("<first>", "<second>")
    both = Pair(
        _source(names[0], ours, orders[0], fixed, fractions), _source(names[1], theirs, orders[1], fixed, fractions)
    )
    first, second = both.first.program, both.second.program
    inputs = [
        _lay_out(first, a, b) if first and not compilation else None,
        _lay_out(second, b, a) if second and not (compilation and _is_of_another_source(b, a)) else None,
    ]
    if first and second:
        if inputs[0] is not None and inputs[1] is not None:
            both.options["ancillas"] = range(max(inputs[0], inputs[1]), max(first.qubits, second.qubits))
        if compilation:  # a qubit that the compiler dropped must not become an ancilla
            second.qubits = max(second.qubits, first.qubits)
        if second.layout and second.measures and not first.measures and not first.layout:
            both.options["layout_out"] = second.layout[1]  # bits measured after compiling say nothing of the layout
    if compilation and not (second and second.layout) and not _is_in_place(a, b):
        both.options["layout"] = "auto"
    return both


def _lay_out(program: Program, circuit: Any, other: Any) -> int | None:
    """Give a program the layout of its object, if that has one, and return how many qubits its source had."""
    if _kind(circuit) == "unit":
        from . import _from_pytket

        return _from_pytket.lay_out(program, circuit, other)
    if _kind(circuit) != "qiskit" or circuit.layout is None:
        return None
    from . import _from_qiskit

    program.layout = _from_qiskit.layout_of(circuit.layout)
    if len(program.layout[0]) != program.qubits:
        raise ConversionError(
            f"the layout is for {len(program.layout[0])} qubits, and the circuit has {program.qubits}"
        )
    return _from_qiskit.input_qubits(circuit.layout)


def _is_of_another_source(compiled: Any, source: Any) -> bool:
    """Tell a layout that leads back to what the source itself was compiled from."""
    if (_kind(source), _kind(compiled)) == ("pytket", "unit"):
        from . import _from_pytket

        return not set(_from_pytket.source_qubits(compiled)) <= set(source.qubits)
    if not _kind(source) == _kind(compiled) == "qiskit" or source.layout is None or compiled.layout is None:
        return False
    from . import _from_qiskit

    return bool(compiled.layout == source.layout or _from_qiskit.input_qubits(compiled.layout) != source.num_qubits)


def _is_in_place(source: Any, compiled: Any) -> bool:
    """Tell that the SDK would have recorded a move. A layout that was found would then only excuse a fault."""
    kind = _kind(source)
    if kind != _kind(compiled) or kind not in ("qiskit", "pytket") or source.qubits != compiled.qubits:
        return False
    # tket routes a circuit that is on nodes already without renaming anything, and nodes may have any other name.
    return kind == "qiskit" or all(qubit.reg_name == "q" for qubit in source.qubits)


def _kind(circuit: object) -> str:
    if isinstance(circuit, str | os.PathLike):
        return "text" if isinstance(circuit, str) and _is_text(circuit) else "path"
    for kind, (module, name) in _CLASSES.items():
        if isinstance(circuit, getattr(sys.modules.get(module), name, ())):
            return kind
    raise TypeError(
        f"a circuit is a Qiskit, pytket, Cirq or PyZX circuit, a path or text, not {type(circuit).__name__}"
    )


def _is_text(text: str) -> bool:
    return "\n" in text or (";" in text and not os.path.exists(text))


def _unwrapped(circuit: Any) -> Any:
    return circuit.circuit if _kind(circuit) == "unit" else circuit


def _order(circuit: Any) -> list[Any]:
    """Return the qubits of a circuit that knows them by name, in the order of the wires."""
    kind = _kind(circuit)
    if kind == "cirq":
        from . import _from_cirq

        return _from_cirq.order_of(circuit.all_qubits())
    return circuit.qubits if kind == "pytket" else []


def _orders(a: Any, b: Any, compilation: bool) -> tuple[list[Any], list[Any]]:
    """Put qubits of the same name on the same wire."""
    first, second = _order(a), _order(b)
    if _kind(a) != _kind(b) or first == second:
        return first, second
    ours, theirs = set(first), set(second)
    if _kind(a) == "cirq" and not compilation:
        # Cirq has no idle qubits, so a qubit that only one circuit uses is an input of both.
        if ours and theirs and {type(qubit) for qubit in ours}.isdisjoint(type(qubit) for qubit in theirs):
            return first, second
        from . import _from_cirq

        union = _from_cirq.order_of(frozenset(ours | theirs))
        return union, union
    if ours <= theirs or (compilation and theirs <= ours):
        return first, first + [qubit for qubit in second if qubit not in ours]
    if theirs <= ours:
        return second + [qubit for qubit in first if qubit not in theirs], second
    return first, second


def _source(name: str, circuit: Any, order: list[Any], states_width: bool, fractions: bool) -> Source:
    kind = _kind(circuit)
    if kind == "path":
        path = os.fsdecode(circuit)
        return Source(os.path.join(".", path) if path in ("", "-") else path)
    if kind == "text":
        return Source(name, text=circuit)
    try:
        return Source(name, program=_program(kind, circuit, order, states_width, fractions))
    except ConversionError as error:
        raise ConversionError(f"{name}, {error}") from None


def _program(kind: str, circuit: Any, order: list[Any], states_width: bool, fractions: bool) -> Program:
    if kind == "qiskit":
        from . import _from_qiskit

        return _from_qiskit.convert(circuit, fractions)
    if kind == "pytket":
        from . import _from_pytket

        return _from_pytket.convert(circuit, order)
    if kind == "cirq":
        from . import _from_cirq

        return _from_cirq.convert(circuit, order, states_width)
    from . import _from_pyzx

    return _from_pyzx.convert(circuit)

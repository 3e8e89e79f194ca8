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
    if _kind(circuit) == "qiskit" and circuit.layout:
        from . import _from_qiskit

        program.layout = _from_qiskit.layout_of(circuit.layout)
    return program.text()


def alone(circuit: Any) -> Source:
    circuit = _unwrapped(circuit)
    return _source("<circuit>", circuit, _order(circuit), states_width=True)


def pair(a: Any, b: Any, compilation: bool) -> Pair:
    """Convert two circuits. In a compilation, the second is what a compiler made of the first."""
    unit = b if _kind(b) == "unit" else None
    a, b = _unwrapped(a), _unwrapped(b)
    orders = _orders(a, b, compilation) if unit is None else (_order(a), _order(b))
    fixed = compilation or _kind(a) == _kind(b)
    names = ("<source>", "<compiled>") if compilation else ("<first>", "<second>")
    both = Pair(_source(names[0], a, orders[0], fixed), _source(names[1], b, orders[1], fixed))
    first, second = both.first.program, both.second.program
    if unit is not None:
        wire = {qubit: k for k, qubit in enumerate(orders[1])}
        starts, ends = unit.initial_map, unit.final_map
        logical = orders[0] if _kind(a) == "pytket" else sorted(q for q in starts if starts[q] in wire)
        if second and all(starts.get(q) in wire and ends.get(q) in wire for q in logical):
            second.layout = (
                _completed([wire[starts[q]] for q in logical], len(wire)),
                _completed([wire[ends[q]] for q in logical], len(wire)),
            )
    _take_qiskit_layouts(both, a, b, compilation)
    if first and second:
        if compilation:  # a qubit that the compiler dropped must not become an ancilla
            second.qubits = max(second.qubits, first.qubits)
        if second.layout and second.measures and not first.measures and not first.layout:
            both.options["layout_out"] = second.layout[1]  # bits measured after compiling say nothing of the layout
    if compilation and not (second and second.layout):
        both.options["layout"] = "auto"
    return both


def _completed(wires: list[int], width: int) -> list[int]:
    return wires + sorted(set(range(width)).difference(wires))


def _take_qiskit_layouts(both: Pair, a: Any, b: Any, compilation: bool) -> None:
    layouts = [circuit.layout if _kind(circuit) == "qiskit" else None for circuit in (a, b)]
    if layouts == [None, None]:
        return
    from . import _from_qiskit

    programs = both.first.program, both.second.program
    if compilation and layouts[0] is not None:
        # The source was compiled before, so its wires are the logical qubits now.
        if layouts[1] is not None and (
            layouts[1] == layouts[0] or _from_qiskit.input_qubits(layouts[1]) != a.num_qubits
        ):
            layouts[1] = None
        layouts[0] = None
    for program, layout in zip(programs, layouts, strict=True):
        if program and layout is not None:
            program.layout = _from_qiskit.layout_of(layout)
            if len(program.layout[0]) != program.qubits:
                raise ConversionError(
                    f"the layout is for {len(program.layout[0])} qubits, and the circuit has {program.qubits}"
                )
    if None not in layouts:
        both.options["ancillas"] = range(max(map(_from_qiskit.input_qubits, layouts)), max(a.num_qubits, b.num_qubits))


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


def _source(name: str, circuit: Any, order: list[Any], states_width: bool) -> Source:
    kind = _kind(circuit)
    if kind == "path":
        path = os.fsdecode(circuit)
        return Source(os.path.join(".", path) if path in ("", "-") else path)
    if kind == "text":
        return Source(name, text=circuit)
    try:
        return Source(name, program=_program(kind, circuit, order, states_width))
    except ConversionError as error:
        raise ConversionError(f"{name}, {error}") from None


def _program(kind: str, circuit: Any, order: list[Any], states_width: bool) -> Program:
    if kind == "qiskit":
        from . import _from_qiskit

        return _from_qiskit.convert(circuit)
    if kind == "pytket":
        from . import _from_pytket

        return _from_pytket.convert(circuit, order)
    if kind == "cirq":
        from . import _from_cirq

        return _from_cirq.convert(circuit, order, states_width)
    from . import _from_pyzx

    return _from_pyzx.convert(circuit)

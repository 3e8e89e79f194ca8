"""OpenQASM 3 as the converters write it.

Each instruction of the user's circuit has a line to itself, however many statements it comes to.
So a line in a report or an error leads back to the instruction.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from ._errors import ConversionError, UnsupportedError

# The declarations, two layout comments and the prologue come before the first instruction.
FIRST_LINE = 5

# No more statements are written for a power of one gate than wcfl-check would read.
_MOST_STATEMENTS = 1 << 26

_NAME = re.compile(r"[A-Za-z_α-ω][A-Za-z0-9_α-ω]*")
_ELEMENT = re.compile(r"(.+)\[(0|[1-9][0-9]{0,4})\]")
_RESERVED = re.compile(
    "q|_wcfl.*|OPENQASM|include|qreg|creg|qubit|bit|input|output|gate|opaque|const|int|uint|bool|float|angle|complex"
    "|array|duration|durationof|stretch|let|for|in|if|else|while|switch|case|default|break|continue|return|end|def"
    "|defcal|cal|defcalgrammar|extern|box|barrier|delay|nop|measure|reset|ctrl|negctrl|inv|pow|gphase|pragma|U|pi|π"
    "|tau|τ|euler|true|false|(arc|a)?(sin|cos|tan)|exp|ln|log|sqrt|floor|ceiling|mod|popcount|rotl|rotr|sizeof"
    "|mutable|readonly|im|void"
)


class Program:
    """A circuit on its way to text."""

    def __init__(self, qubits: int, instructions: Sequence[Any], describe: Callable[[Any], str] = str) -> None:
        self.qubits = qubits
        self.instructions = instructions
        self.describe = describe
        self.wires = [f"q[{k}]" for k in range(qubits)]
        self.declarations: list[str] = []
        self.prologue: list[str] = []
        self.lines: list[str] = []
        self.layout: tuple[list[int], list[int]] | None = None
        self.measures = False
        # The user's name for each parameter as it is spelt here, and the length of each array of them.
        self.parameters: dict[str, str] = {}
        self._inputs: dict[str, int] = {}
        self._physical = False

    def state_no_width(self) -> None:
        """Use physical qubits, so that the other circuit's further qubits are not taken for ancillas."""
        self._physical, self.wires = True, [f"${k}" for k in range(self.qubits)]
        self.prologue.append(gate("id", self.wires[-1:] or ["$0"]))

    def register(self, name: str, size: int) -> tuple[str, list[str]]:
        """Declare classical bits, and return the spelling of the register and of each bit."""
        name = _identifier(name, "bits")
        if size:
            self.declarations.append(f"bit[{size}] {name};")
        return name, [f"{name}[{k}]" for k in range(size)]

    def parameter(self, name: str) -> str:
        """Declare a parameter, and return its spelling."""
        if element := _ELEMENT.fullmatch(name):
            array = _identifier(element[1], "array")
            self._inputs[array] = max(self._inputs.get(array, 0), int(element[2]) + 1)
            spelling = f"{array}[{element[2]}]"
        else:
            spelling = _identifier(name, "angle")
            self._inputs.setdefault(spelling, 0)
        self.parameters[spelling] = name
        return spelling

    def write(self, statements: Callable[[Any], Iterable[str]]) -> None:
        """Give each instruction its line."""
        try:
            for instruction in self.instructions:
                self.lines.append(" ".join(statements(instruction)))
        except UnsupportedError as error:
            raise self.refusal(len(self.lines), str(error)) from None
        except RecursionError:
            raise self.refusal(len(self.lines), "its definitions nest too deeply") from None

    def refusal(self, index: int, reason: str) -> ConversionError:
        return ConversionError(f"instruction {index}, {self.name_of(index)}: {reason}")

    def name_of(self, index: int) -> str:
        text = " ".join(self.describe(self.instructions[index]).split())
        return text if len(text) <= 100 else text[:100] + "…"

    def text(self) -> str:
        head = ['OPENQASM 3.0; include "stdgates.inc";']
        for name, length in self._inputs.items():
            head.append(f"input array[float[64], {length}] {name};" if length else f"input float[64] {name};")
        if self.qubits and not self._physical:
            head.append(f"qubit[{self.qubits}] q;")
        comments = ["", ""]
        if self.layout:
            comments = [f"// {key} {' '.join(map(str, wires))}" for key, wires in zip("io", self.layout, strict=True)]
        return "\n".join([" ".join(head + self.declarations), *comments, " ".join(self.prologue), *self.lines, ""])


def _identifier(name: str, kind: str) -> str:
    """Keep a name that OpenQASM allows. Spell any other the same way in every circuit, so that it still matches."""
    if _NAME.fullmatch(name) and not _RESERVED.fullmatch(name):
        return name
    return f"_wcfl_{kind}_{name.encode(errors='surrogatepass').hex()}"


def number(value: Any) -> str:
    """Spell a real number with every digit."""
    if type(value) is not float:
        try:
            value = complex(value)
        except (TypeError, ValueError):
            raise UnsupportedError(f"{value!r} is not a number") from None
        if value.imag:
            raise UnsupportedError(f"{value} is not real")
        value = value.real
    if not math.isfinite(value):
        raise UnsupportedError(f"{value} is not finite")
    return repr(value)


def gate(head: str, wires: Iterable[str]) -> str:
    """Spell one statement. Its last space parts the gate from the operands."""
    return f"{head} {','.join(wires)};"


def _split(statement: str) -> tuple[str, str]:
    head, _, operands = statement.rpartition(" ")
    if not statement.endswith(";") or head in ("reset", "") or head.startswith("measure ") or "=" in head:
        raise UnsupportedError("only gates can be controlled or inverted")
    return head, operands[:-1]


def controlled(statements: Iterable[str], wires: Sequence[str], states: Iterable[int]) -> list[str]:
    modifiers = "".join("ctrl @ " if state else "negctrl @ " for state in states)
    return [gate(modifiers + head, [*wires, rest] if rest else wires) for head, rest in map(_split, statements)]


def inverse(statements: Sequence[str]) -> list[str]:
    return [f"inv @ {head} {rest};" for head, rest in map(_split, reversed(statements))]


def power(statements: Sequence[str], exponent: int) -> list[str]:
    if len(statements) * abs(exponent) > _MOST_STATEMENTS:
        raise UnsupportedError(f"its power passes the limit of {_MOST_STATEMENTS} gates")
    return (inverse(statements) if exponent < 0 else list(statements)) * abs(exponent)


def permutation(sources: Sequence[int], wires: Sequence[str]) -> list[str]:
    """Return swaps after which wire k holds what wire sources[k] held."""
    holds, place, swaps = list(range(len(wires))), list(range(len(wires))), []
    for k, source in enumerate(sources):
        if (other := place[source]) != k:
            swaps.append(gate("swap", (wires[k], wires[other])))
            holds[other], place[holds[k]] = holds[k], other
    return swaps


def fill(template: str, angles: Sequence[str], wires: Sequence[str]) -> list[str]:
    """Fill in statements such as `h {b}; cp({0}) {a},{b}`, where numbers are angles and letters are wires."""
    text = template.format(*angles, **dict(zip("abcd", wires, strict=False)))
    return [statement + ";" for statement in text.split("; ")] if text else []


def bits_equal(bits: Sequence[str], value: int) -> str:
    """Spell the condition that some bits, the least significant first, hold a value."""
    if value < 0 or value >> len(bits):
        return "false"
    return " && ".join(bit if value >> k & 1 else f"!{bit}" for k, bit in enumerate(bits)) or "true"


def bits_value(bits: Sequence[str]) -> str:
    """Spell the number that some bits hold, the least significant first."""
    return "(" + " | ".join(f"(uint[{len(bits)}]({bit}) << {k})" for k, bit in enumerate(bits)) + ")"


def half_turns(value: Any, program: Program) -> str:
    """Spell, in radians, a number or a SymPy expression that counts multiples of π."""
    return f"{formula(value, program)}*pi"


def formula(value: Any, program: Program) -> str:
    """Spell a number or a SymPy expression. SymPy's own printer drops digits."""
    if type(value) is float or not hasattr(value, "is_Symbol") or value.is_Float:
        return number(value)
    if value.is_Symbol:
        return program.parameter(value.name)
    if value.is_Rational:
        return f"({value.p})" if value.q == 1 else f"({value.p}.0/{value.q})"
    kind, parts = type(value).__name__, [formula(part, program) for part in value.args]
    if kind == "Pow":
        return f"({parts[0]}*1.0)**({parts[1]})"
    if operator := {"Add": "+", "Mul": "*"}.get(kind):
        return f"({operator.join(parts)})"
    if constant := {"Pi": "pi", "Exp1": "euler"}.get(kind):
        return constant
    if kind in ("sin", "cos", "tan", "asin", "acos", "atan", "exp", "log"):
        return f"{kind}({parts[0]})"
    raise UnsupportedError(f"the angle has {value} in it, which OpenQASM cannot say")

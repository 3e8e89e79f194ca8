"""The report of a check."""

from __future__ import annotations

import dataclasses
import pickle
import re
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, TypeVar

if TYPE_CHECKING:
    from ._convert import Source

_T = TypeVar("_T")


@dataclass(frozen=True)
class Distance:
    """Bounds on the operator norm of the difference, at the best global phase."""

    at_least: float | None = None
    at_most: float | None = None


@dataclass(frozen=True)
class Counterexample:
    """An input that the circuits treat differently. Qubit 0 is the rightmost character of a bit string."""

    inputs: list[str] = field(default_factory=list)
    relative_phase: str | None = None
    prepare: str | None = None
    values: dict[str, float] = field(default_factory=dict)
    amplitudes: list[dict[str, str]] = field(default_factory=list)
    outcome: dict[str, Any] | None = None


@dataclass(frozen=True)
class Location:
    """What found no partner in the other circuit.

    For a circuit object, `first` and `second` hold its own instructions, and the indices say where they
    are in `data`, `get_commands()`, `all_operations()` or `gates`. For a file or text, both are line numbers.
    """

    qubits: list[int]
    first: list[Any]
    second: list[Any]
    first_indices: list[int]
    second_indices: list[int]
    omitted: int = 0

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {side: [_portable(x) for x in getattr(self, side)] for side in ("first", "second")}


def _portable(instruction: object) -> object:
    """Replace an instruction that does not pickle, as none of pytket's do, by its text."""
    try:
        pickle.dumps(instruction)
    except (pickle.PicklingError, TypeError, AttributeError):
        return str(instruction)
    return instruction


@dataclass(frozen=True, repr=False)
class Result:
    """The report of `wcfl-check equiv`, with its keys as attributes. It is true only if the circuits are equivalent."""

    verdict: Literal["equivalent", "equivalent_up_to_phase", "not_equivalent", "undecided"]
    guarantee: Literal["proof", "probabilistic", "numerical"] | None = None
    method: str | None = None
    phase: str | None = None
    phase_radians: float | None = None
    error_bound: float | None = None
    tolerance: float | None = None
    deviation: float | None = None
    estimate: bool = False
    probability: float | None = None
    counterexample: Counterexample | None = None
    distance: Distance | None = None
    location: Location | None = None
    layout_in: list[int] | None = None
    layout_out: list[int] | None = None
    retry_with: list[str] | None = None
    hint: str | None = None
    reason: str | None = None
    warnings: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    angles_read_as_pi: int = 0
    seed: int = 0
    text: str = ""
    report: dict[str, Any] = field(default_factory=dict)
    """The JSON object as the command gave it."""
    field: str | None = None

    def __bool__(self) -> bool:
        return self.verdict in ("equivalent", "equivalent_up_to_phase")

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"<wcfl.Result: {self.text.partition(chr(10))[0]}>"

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        printer.text(self.text)

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            try:
                return self.__dict__["report"][name]
            except KeyError:
                raise AttributeError(f"a Result has no attribute {name!r}") from None


def from_keys(kind: type[_T], keys: dict[str, Any]) -> _T:
    """Make a dataclass of the keys that it knows."""
    known = getattr(kind, "__dataclass_fields__")  # noqa: B009 - the type does not show it
    return kind(**{key: value for key, value in keys.items() if key in known})


def result_of(reply: dict[str, Any], first: Source, second: Source) -> Result:
    report = {key: value for key, value in reply.items() if key not in ("id", "status", "text")}
    keys = report | {"report": report, "text": _reworded(reply["text"].rstrip("\n"), first, second)}
    if "warnings" in report:
        keys["warnings"] = [second.reword(first.reword(warning)) for warning in report["warnings"]]
    if "distance" in report:
        keys["distance"] = from_keys(Distance, report["distance"])
    if "counterexample" in report:
        example = from_keys(Counterexample, report["counterexample"])
        names = {k: v for s in (first, second) if s.program for k, v in s.program.parameters.items()}
        keys["counterexample"] = dataclasses.replace(
            example, values={names.get(k, k): v for k, v in example.values.items()}
        )
    if place := report.get("location"):
        (ours, here), (theirs, there) = _instructions(first, place["first"]), _instructions(second, place["second"])
        keys["location"] = Location(place["qubits"] or [], ours, theirs, here, there, place.get("omitted", 0))
    return from_keys(Result, keys)


def _instructions(source: Source, lines: list[int] | None) -> tuple[list[Any], list[int]]:
    if not source.program:
        return list(lines or ()), list(lines or ())
    indices = [index for line in lines or () if (index := source.index(line)) is not None]
    return [source.program.instructions[index] for index in indices], indices


def _reworded(text: str, first: Source, second: Source) -> str:
    """Put the user's instructions in place of lines of the converted text, and Python in place of a command line."""
    if "\n  " not in text and "<" not in text:
        return text

    def instruction(match: re.Match[str]) -> str:
        source = first if match[1] == "-" else second
        if not source.program:
            return match[0]
        index = source.index(int(match[2]))
        return "" if index is None else f"\n  {match[1]} {index:6}  {source.program.name_of(index)}"

    text = re.sub(r"\n  ([-+]) +(\d+)\b.*", instruction, text)
    if first.program or second.program or first.text is not None or second.text is not None:
        text = re.sub(
            r"\n  wcfl-check equiv \S+ \S+", "\n  the same call with arguments=result.retry_with, which comes to:", text
        )
    return second.reword(first.reword(text))

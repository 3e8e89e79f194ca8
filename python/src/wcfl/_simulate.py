"""Running one circuit."""

from __future__ import annotations

import json
import subprocess
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from . import _convert
from ._command import executable, flags
from ._errors import CheckerError, UndecidedError
from ._result import from_keys


@dataclass(frozen=True)
class Amplitude:
    """An amplitude before the final measurements. `exact` is there in exact fields, and `log2_abs` is None for 0."""

    re: float
    im: float
    log2_abs: float | None
    phase: float
    probability: float
    exact: str | None = None
    exact_probability: str | None = None
    digits: str | None = None

    def __complex__(self) -> complex:
        return complex(self.re, self.im)


@dataclass(frozen=True)
class Simulation:
    """The report of `wcfl-check simulate`. Outcomes are keyed as Qiskit keys them, with qubit 0 rightmost."""

    qubits: int
    gates: int
    field: str
    exact: bool
    size: int
    seed: int
    shots: int
    counts: dict[str, int]
    amplitudes: dict[str, Amplitude]
    fallback: str | None = None
    angles_read_as_pi: int = 0
    collapsed: bool = False
    branch: str | None = None


def simulate(
    circuit: Any,
    shots: int | None = None,
    *,
    amplitudes: Iterable[str] = (),
    parameters: Mapping[Any, float | str] | None = None,
    **options: object,
) -> Simulation:
    """Run a circuit from all zeros, and return counts and the amplitudes of the given bit strings.

    `parameters` maps each name to a number, or to an exact angle such as "pi/4". The options are the other
    flags of `wcfl-check simulate`. A run that passes its limits raises UndecidedError.
    """
    source = _convert.alone(circuit)
    spellings = {name: spelling for spelling, name in source.program.parameters.items()} if source.program else {}
    words = flags({"shots": shots, **options})
    words += [f"--amplitude={bits}" for bits in ([amplitudes] if isinstance(amplitudes, str) else amplitudes)]
    words += [f"--param={spellings.get(str(name), name)}={value}" for name, value in (parameters or {}).items()]
    text = source.program.text() if source.program else source.text
    command = [executable(), "simulate", "--json", *words, "--", source.name if text is None else "-"]
    try:
        run = subprocess.run(command, input=text or "", capture_output=True, encoding="utf-8", check=False)
    except OSError as error:
        raise CheckerError(f"cannot start {command[0]}: {error}") from error
    complaint = run.stderr.strip().removeprefix("wcfl-check: ").replace("<stdin>", source.name)
    if run.returncode == 3:
        raise UndecidedError(complaint)
    if run.returncode == 2 and "\ngoroutine " not in complaint:
        raise _convert.refusal(complaint, [source])
    if run.returncode:
        raise CheckerError(f"wcfl-check ended without an answer, with exit status {run.returncode}\n{complaint[:4000]}")
    report = json.loads(run.stdout)
    report["amplitudes"] = {bits: from_keys(Amplitude, keys) for bits, keys in report["amplitudes"].items()}
    return from_keys(Simulation, report)

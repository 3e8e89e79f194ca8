"""The data file of the campaign: one row for each tool on each pair and on its twin."""

import csv
import dataclasses
from pathlib import Path


@dataclasses.dataclass(frozen=True)
class Record:
    number: int
    family: str
    qubits: int
    compiler: str
    device: str
    source_gates: int
    compiled_gates: int
    measured: int
    fault: str
    """What was done to the twin. It is empty for the pair itself."""
    tool: str
    outcome: str
    """One of right, wrong, undecided, error and unread."""
    method: str
    seconds: float
    cpu_seconds: float


def read(path: Path) -> list[Record]:
    if not path.exists():
        return []
    with path.open(newline="") as file:
        fields = dataclasses.fields(Record)
        return [
            Record(**{f.name: f.type(row[f.name]) for f in fields if callable(f.type)}) for row in csv.DictReader(file)
        ]


def append(path: Path, record: Record) -> None:
    with path.open("a", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        if not file.tell():
            writer.writerow(field.name for field in dataclasses.fields(Record))
        writer.writerow(dataclasses.astuple(record))

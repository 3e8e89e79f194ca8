"""The tables and the plot of the campaign."""

import statistics
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from records import Record

# Below this time of QCEC's, a pair counts as small.
_SMALL = 0.1

_Duel = tuple[Record, Record]


def tables(rows: Sequence[Record], limit: float) -> str:
    duels = _duels(rows)
    parts = [
        f"{len({row.number for row in rows})} pairs and their broken twins, with a limit of {limit:g} s.",
        _outcomes(rows),
    ]
    if duels:
        parts += [
            "Speed-ups are geometric means of QCEC's time over wcfl's, where QCEC is right. "
            f"A pair is large if QCEC takes over {_SMALL} s. Where wcfl is not right, it is charged the limit.",
            _grouped("family", duels, limit, lambda row: row.family),
            _grouped("compiler", duels, limit, lambda row: row.compiler),
            "The pairs on which wcfl takes more than twice QCEC's time plus 10 ms:",
            _losses(duels, limit),
        ]
    return "\n\n".join([*parts, _methods(rows)]) + "\n"


def _duels(rows: Sequence[Record]) -> list[_Duel]:
    theirs = {(row.number, row.fault): row for row in rows if row.tool == "qcec"}
    return [
        (row, theirs[row.number, row.fault]) for row in rows if row.tool == "wcfl" and (row.number, row.fault) in theirs
    ]


def _charged(row: Record, limit: float) -> float:
    return row.seconds if row.outcome == "right" else limit


def _table(head: Sequence[str], lines: Iterable[Sequence[object]]) -> str:
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in (head, ["---"] * len(head), *lines))


def _outcomes(rows: Sequence[Record]) -> str:
    outcomes = "right", "wrong", "undecided", "error", "unread"
    counts = Counter((row.tool, "broken" if row.fault else "sound", row.outcome) for row in rows)
    groups = dict.fromkeys((row.tool, kind) for row in rows for kind in ("sound", "broken"))
    return _table(
        ["tool", "pairs", *outcomes], ([*group, *(counts[(*group, o)] for o in outcomes)] for group in groups)
    )


def _grouped(title: str, duels: list[_Duel], limit: float, key: Callable[[Record], str]) -> str:
    def speed_up(some: list[_Duel], large: bool) -> str:
        ratios = [
            b.seconds / _charged(a, limit) for a, b in some if b.outcome == "right" and (b.seconds > _SMALL) == large
        ]
        return f"{statistics.geometric_mean(ratios):.1f} ({len(ratios)})" if ratios else ""

    def line(name: str, some: list[_Duel]) -> list[object]:
        widths = [a.qubits for a, _ in some]
        right = [sum(duel[side].outcome == "right" for duel in some) for side in (0, 1)]
        return [name, len(some), f"{min(widths)}–{max(widths)}", *right, speed_up(some, True), speed_up(some, False)]

    names = sorted({key(a) for a, _ in duels})
    head = [
        title,
        "checks",
        "qubits",
        "wcfl right",
        "QCEC right",
        "speed-up, large (checks)",
        "speed-up, small (checks)",
    ]
    return _table(
        head, [*(line(name, [d for d in duels if key(d[0]) == name]) for name in names), line("**all**", duels)]
    )


def _losses(duels: list[_Duel], limit: float) -> str:
    return _table(
        ["pair", "family", "qubits", "compiler", "fault", "wcfl, s", "QCEC, s"],
        (
            [
                a.number,
                a.family,
                a.qubits,
                a.compiler,
                a.fault,
                f"{a.seconds:.3f}" if a.outcome == "right" else a.outcome,
                f"{b.seconds:.3f}",
            ]
            for a, b in duels
            if b.outcome == "right" and _charged(a, limit) > 2 * b.seconds + 0.01
        ),
    )


def _methods(rows: Sequence[Record]) -> str:
    ours = [row for row in rows if row.tool.startswith("wcfl")]
    counts = Counter((row.tool, row.method if row.outcome == "right" else row.outcome) for row in ours)
    names = sorted({row.tool for row in ours})
    methods = sorted({method for _, method in counts})
    return _table(["decided by", *names], ([method, *(counts[name, method] for name in names)] for method in methods))


def plot(rows: Sequence[Record], limit: float, path: Path) -> None:
    """Draw how many checks each tool gets right within a time, and wcfl's time against QCEC's."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 4.2), layout="constrained")
    left, right = figure.subplots(1, 2)
    checks = Counter(row.tool for row in rows)
    # The curve of a tool that has had only some of the pairs would mislead.
    for tool in (tool for tool, count in checks.items() if count == max(checks.values())):
        times = sorted(row.seconds for row in rows if row.tool == tool and row.outcome == "right")
        left.step([*times, limit], [*range(1, len(times) + 1), len(times)], where="post", label=tool)
    left.set(xscale="log", xlabel="seconds", ylabel="checks right within that time")
    duels = _duels(rows)
    for label, marker in ("sound", "o"), ("broken", "x"):
        some = [(a, b) for a, b in duels if bool(a.fault) == (label == "broken")]
        right.plot(
            [_charged(b, limit) for _, b in some],
            [_charged(a, limit) for a, _ in some],
            marker,
            ms=3,
            alpha=0.6,
            label=label,
        )
    for factor, label, style in (1, "equal", "-"), (10, "a tenth", ":"):
        right.plot([1e-3, limit], [1e-3 / factor, limit / factor], style, color="grey", lw=1, label=label)
    right.set(xscale="log", yscale="log", xlabel="QCEC, seconds (the limit if not right)", ylabel="wcfl, seconds")
    left.legend()
    right.legend()
    figure.savefig(path, metadata={"Date": None})

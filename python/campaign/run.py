"""Compile MQT Bench's circuits with real compilers, and time checkers on each pair and a broken twin of it.

Compiled pairs and finished rows are kept, so a run that was stopped goes on where it left off.
"""

import argparse
import contextlib
import multiprocessing
import os
import pickle
import time
import warnings
from multiprocessing.connection import Connection
from pathlib import Path

import psutil

import pairs
import records
import report
import tools

# A tool that outlasts its limit by this many seconds is killed.
_GRACE = 1.5

_Measurement = tuple[str, str, float, float]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder", type=Path, default=Path("campaign"), help="where everything is kept")
    parser.add_argument("--pairs", type=int, default=500, help="how many; fewer are a fair sample of more")
    parser.add_argument("--limit", type=float, default=30, help="seconds for one tool on one pair")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--tools", nargs="*", choices=tools.TOOLS, default=["wcfl", "qcec"], help="none only compiles")
    parser.add_argument("--minutes", type=float, default=float("inf"), help="start no pair after this long")
    parser.add_argument("--name", default="results", help="of the data file, table and plot; a new one measures afresh")
    options = parser.parse_args()
    end = time.monotonic() + 60 * options.minutes

    (options.folder / "pairs").mkdir(parents=True, exist_ok=True)
    stem = options.folder / f"{options.name}-seed{options.seed}-{options.limit:g}s"
    data = Path(f"{stem}.csv")
    done = {(record.number, bool(record.fault), record.tool) for record in records.read(data)}
    with contextlib.closing(_Worker(options.tools)) as worker:
        for number in range(options.pairs):
            if time.monotonic() > end:
                break
            path = _compiled(options.folder, options.seed, number)
            if runs := [(twin, t) for twin in (False, True) for t in options.tools if (number, twin, t) not in done]:
                pair = pickle.loads(path.read_bytes())
            for twin, tool in runs:
                record = _record(pair, twin, tool, worker.measure(path, twin, tool, options.limit))
                records.append(data, record)
                print(
                    number,
                    pair.family,
                    record.qubits,
                    pair.compiler,
                    record.fault or "sound",
                    tool,
                    record.outcome,
                    record.seconds,
                    flush=True,
                )
    if rows := [record for record in records.read(data) if record.number < options.pairs]:
        Path(f"{stem}.md").write_text(text := report.tables(rows, options.limit), encoding="utf-8")
        report.plot(rows, options.limit, Path(f"{stem}.svg"))
        print(f"\n{text}\nWrote {stem}.csv, .md and .svg")


def _compiled(folder: Path, seed: int, number: int) -> Path:
    path = folder / "pairs" / f"{seed}-{number}.pickle"
    if not path.exists():
        print("compiling pair", number, flush=True)
        draft = path.with_suffix(".draft")
        draft.write_bytes(pickle.dumps(pairs.make(seed, number)))
        draft.replace(path)
    return path


def _record(pair: pairs.Pair, twin: bool, tool: str, measurement: _Measurement) -> records.Record:
    return records.Record(
        pair.number,
        pair.family,
        pair.source.num_qubits,
        pair.compiler,
        pair.device,
        pair.source.size(),
        pair.compiled.in_qiskit.size(),
        pair.source.num_clbits,
        pair.fault if twin else "",
        tool,
        *measurement,
    )


class _Worker:
    """The one process in which all tools run. It is replaced if a tool crashes it, or ignores its limit."""

    def __init__(self, names: list[str]) -> None:
        self._names = names
        self._running: tuple[multiprocessing.process.BaseProcess, Connection] | None = None
        # A replacement is forked from a process that has loaded the libraries, and has never run them.
        self._context = multiprocessing.get_context("forkserver")
        self._context.set_forkserver_preload(["__main__", "cirq", "pytket", "mqt.qcec", "mqt.bench"])

    def measure(self, path: Path, twin: bool, tool: str, limit: float) -> _Measurement:
        if self._running is None:
            ours, theirs = self._context.Pipe()
            process = self._context.Process(target=_serve, args=(theirs, self._names))
            process.start()
            theirs.close()
            self._running = process, ours
        connection = self._running[1]
        try:
            connection.send((path, twin, tool, limit))
            connection.recv()  # the clock has started
            if connection.poll(limit + _GRACE):
                measurement: _Measurement = connection.recv()
                return measurement
            outcome = "undecided", "killed"
        except (EOFError, ConnectionError):
            outcome = "error", "crashed"
        self.close()
        return *outcome, limit, limit

    def close(self) -> None:
        if self._running:
            process, self._running = self._running[0], None
            with contextlib.suppress(psutil.NoSuchProcess):
                for solver in psutil.Process(process.pid).children(recursive=True):
                    solver.kill()
            process.kill()
            process.join()


def _serve(connection: Connection, names: list[str]) -> None:
    warnings.simplefilter("ignore")
    for pair in pairs.warm_up():  # a first call loads code, which is not what is measured
        for name in names:
            with contextlib.suppress(tools.UnreadableError):
                tools.TOOLS[name](pair.source, pair, 10)()
    with contextlib.suppress(EOFError):
        while True:
            path, twin, tool, limit = connection.recv()
            connection.send(_measure(pickle.loads(path.read_bytes()), twin, tool, limit, connection))


def _measure(pair: pairs.Pair, twin: bool, tool: str, limit: float, connection: Connection) -> _Measurement:
    try:
        call = tools.TOOLS[tool](pair.broken if twin else pair.source, pair, limit)
    except tools.UnreadableError:
        return "unread", "", 0, 0
    finally:
        cpu = _cpu_time()
        connection.send(None)
    start = time.perf_counter()
    try:
        answer = call()
    except Exception as error:
        return "error", " ".join(f"{type(error).__name__}: {error}".split())[:120], 0, 0
    seconds = time.perf_counter() - start
    outcome = (
        "undecided"
        if answer.equivalent is None or seconds > limit
        else "wrong"
        if answer.equivalent == twin
        else "right"
    )
    return outcome, answer.method, round(seconds, 6), round(_cpu_time() - cpu, 3)


def _cpu_time() -> float:
    """Count this process and its children, living or not. The system counts those in ticks of 10 ms or so."""
    children = [sum(child.cpu_times()[:2]) for child in psutil.Process().children()]
    return float(time.process_time() + sum(os.times()[2:4]) + sum(children))


if __name__ == "__main__":
    main()

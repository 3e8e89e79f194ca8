"""The long-lived `wcfl-check equiv --batch` that serves the checks.

A process has one request at a time. It is used again only after a whole reply was read from
it, so no caller can get the reply of another. Threads that check at once get a process each.
"""

from __future__ import annotations

import atexit
import json
import os
import subprocess
import tempfile
import threading
from collections.abc import Mapping
from typing import Any

from ._command import executable
from ._errors import CheckerError


class _Process:
    def __init__(self, setting: tuple[str, str]) -> None:
        self.setting = setting
        self.stopped = False
        self._complaints = tempfile.TemporaryFile()  # noqa: SIM115 - lives as long as the process
        try:
            # Its own session keeps a Ctrl-C at an idle prompt from it. It ends when its pipes close.
            self._child = subprocess.Popen(
                [setting[0], "equiv", "--batch"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._complaints,
                bufsize=0,
                start_new_session=True,
            )
        except OSError as error:
            self._complaints.close()
            raise CheckerError(f"cannot start {setting[0]}: {error}") from error

    def exchange(self, request: bytes) -> bytes | None:
        """Return the reply, or None if the process has died."""
        requests, replies = self._child.stdin, self._child.stdout
        assert requests and replies
        rest, parts = memoryview(request), [b""]
        try:
            while rest:
                rest = rest[requests.write(rest) :]
            while not parts[-1].endswith(b"\n"):
                parts.append(replies.read(1 << 16))
                if not parts[-1]:
                    return None
        except OSError:
            return None
        return b"".join(parts)

    def last_words(self) -> str:
        self.kill()
        self._complaints.seek(0)
        return f"exit status {self._child.returncode}\n{self._complaints.read(4000).decode(errors='replace')}".strip()

    def kill(self) -> None:
        self._child.kill()
        self._child.wait()

    def disown(self) -> None:
        """Close this side's files, and never signal or wait for the process again."""
        if self._child.returncode is None:
            self._child.returncode = 0
        for file in self._child.stdin, self._child.stdout, self._complaints:
            if file:
                file.close()


class _Pool:
    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.idle: list[_Process] = []
        self.busy: set[_Process] = set()

    def ask(self, request: Mapping[str, object]) -> dict[str, Any]:
        line = json.dumps(request).encode() + b"\n"
        for _ in range(2):  # the first process may have died while it was idle
            process, reusable = self._take(), False
            try:
                if text := process.exchange(line):
                    reply: dict[str, Any] = json.loads(text)
                    # Work that was stopped may still be winding down, and a new process is ready sooner.
                    reusable = reply.get("verdict") != "undecided"
                    if reply.get("reason") != "interrupted" or process.stopped:
                        return reply
                ending = process.last_words()
                if process.stopped:
                    break
            finally:
                self._give_back(process, reusable)
        raise CheckerError(f"wcfl-check ended without an answer, with {ending}")

    def _take(self) -> _Process:
        try:
            folder = os.getcwd()
        except FileNotFoundError:
            folder = ""
        setting = executable(), folder  # relative paths must mean the same in both processes
        with self.lock:
            if self.idle and self.idle[-1].setting != setting:
                self._trim(0)
            process = self.idle.pop() if self.idle else _Process(setting)
            self.busy.add(process)
            return process

    def _give_back(self, process: _Process, reusable: bool) -> None:
        with self.lock:
            self.busy.discard(process)
            if reusable and not process.stopped:
                self.idle.append(process)
            else:
                process.kill()
                process.disown()
            if not self.busy:
                self._trim(1)

    def _trim(self, count: int) -> None:
        while len(self.idle) > count:
            process = self.idle.pop()
            process.kill()
            process.disown()

    def stop(self) -> None:
        with self.lock:
            self._trim(0)
            for process in self.busy:
                process.stopped = True
                process.kill()

    def after_fork(self) -> None:
        """Leave the parent's processes to the parent. Holding their pipes would keep them alive."""
        for process in *self.idle, *self.busy:
            process.disown()
        self.lock, self.idle, self.busy = threading.RLock(), [], set()


_pool = _Pool()
ask = _pool.ask


def shutdown() -> None:
    """End the wcfl-check that serves the checks, as leaving Python does. The next check starts another."""
    _pool.stop()


atexit.register(shutdown)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=lambda: _pool.lock.acquire(),
        after_in_parent=lambda: _pool.lock.release(),
        after_in_child=_pool.after_fork,
    )

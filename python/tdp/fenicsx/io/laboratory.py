"""The solver's one way to the `tdp` program, which reads meshes and decks, and keeps folders."""

import contextlib
import io
import json
import socket
import subprocess
from pathlib import Path
from types import NoneType
from typing import Any

from ..._command import command_path
from ..parallel import RunError
from .encoding import decode, encode
from .messages import (
    VERSION,
    Deck,
    GrippedMesh,
    Increment,
    MeshTest,
    Overrides,
    Status,
    Totals,
    Values,
    Weights,
)

ERROR_PREFIX = "tdp: error: "


class Laboratory:
    """Only rank 0 connects it. Each public method after `close` is one request, which `tdp`
    answers, or refuses with a `RunError`."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._stream: io.BufferedRWPair | None = None

    def launch(self) -> None:
        """Starts a `tdp record` of its own."""
        ours, theirs = socket.socketpair()
        with ours, theirs:
            try:
                program = command_path()
                # In a session of its own it outlives a launcher's kill, to say how the run ended.
                self._process = subprocess.Popen(
                    [program, "record"],
                    stdin=theirs.fileno(),
                    stdout=theirs.fileno(),
                    stderr=subprocess.PIPE,
                    start_new_session=True,
                )
            except OSError as error:
                raise RunError(str(error)) from None
            self._stream = ours.makefile("rwb")
        # An earlier release refuses the request.
        if self._exchange({"do": "version"}).get("ok") != VERSION:
            raise RunError(f"{program} is of another release than this package; install both again")

    def connect(self, address: Path) -> None:
        """To the `tdp run` that has unpacked and started this package."""
        with socket.socket(socket.AF_UNIX) as link:
            try:
                link.connect(str(address))
            except OSError as error:
                raise RunError(f"rank 0 must run on the machine of `tdp run`: {error}") from None
            self._stream = link.makefile("rwb")

    def close(self) -> str:
        """Frees the folder, and returns the last words of its own process."""
        stream, self._stream = self._stream, None
        if stream is None:
            return ""
        with contextlib.suppress(OSError):
            stream.close()
        return self._process.communicate()[1].decode(errors="replace") if self._process else ""

    def grip(self, mesh: Path, overrides: Overrides) -> GrippedMesh:
        """Reads a bare mesh, and finds where to hold and measure it. Its arrays last until `close`."""
        return self._ask("grip", GrippedMesh, mesh=mesh, overrides=overrides)

    def open(self, folder: Path, overwrite: bool, test: MeshTest) -> bool:
        """Takes a folder for the gripped mesh, and changes nothing yet. Tells if the run resumes."""
        return self._ask("open", bool, folder=folder, overwrite=overwrite, test=test)

    def deck(self) -> Deck:
        return self._ask("deck", Deck)

    def detect(self, response: Path) -> Weights | None:
        """The deck's tensile test, if the elastic response in that file shows one."""
        return self._ask("detect", Weights | None, response=response)

    def warn(self, text: str) -> None:
        """For the user of `tdp run`, who does not see the solver's own output."""
        self._ask("warn", NoneType, text=text)

    def start(self) -> None:
        """Replaces what the folder holds."""
        self._ask("start", NoneType)

    def resume(self, lengths: tuple[int, int], totals: Totals) -> None:
        """Goes back to a checkpoint, which holds what `sync` answered."""
        self._ask("resume", NoneType, lengths=lengths, totals=totals)

    def append(self, increment: Increment, bursts: Values) -> list[str]:
        """With each cell that flowed, and its Δp. Returns the notes that the user should read."""
        return self._ask("append", list[str], increment=increment, bursts=bursts)

    def sync(self) -> tuple[int, int]:
        """The lengths of the curve and of the bursts in bytes, once they are on the disk."""
        return self._ask("sync", tuple[int, int])

    def stage(self, name: str) -> Path:
        """Where to write a file of the folder, which `commit` then puts in its place."""
        return self._ask("stage", Path, name=name)

    def commit(self, name: str) -> None:
        self._ask("commit", NoneType, name=name)

    def describe(self, status: Status) -> None:
        """Writes `run.json`."""
        self._ask("describe", NoneType, status=status)

    def _ask(self, request: str, answer: Any, **fields: object) -> Any:
        reply = self._exchange({"do": request, **fields})
        if "error" in reply:
            raise RunError(reply["error"])
        return decode(reply["ok"], answer)

    def _exchange(self, request: dict[str, object]) -> dict[str, Any]:
        """A line of JSON each way."""
        line = b""
        if self._stream:
            with contextlib.suppress(ConnectionError):
                self._stream.write(encode(request) + b"\n")
                self._stream.flush()
                line = self._stream.readline()
        if line.endswith(b"\n"):
            return json.loads(line)
        words = self.close().strip()
        status = f" with status {self._process.returncode}" if self._process else ""
        raise RunError(
            words.partition(ERROR_PREFIX)[2] or f"tdp has ended{status}. {words}".strip()
        )

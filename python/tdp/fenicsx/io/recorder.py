"""The `tdp` process that owns a result folder. It answers each line of JSON with one."""

import contextlib
import json
import socket
import subprocess
from pathlib import Path
from typing import IO, Any

from ..._command import command_path
from ..parallel import RunError
from .program import failure


class Recorder:
    """Only rank 0 connects it, and asks."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._streams: tuple[IO[bytes], IO[bytes]] | None = None

    def start_own(self) -> None:
        # In a session of its own it outlives a launcher's kill, and can say how the run ended.
        self._process = process = subprocess.Popen(
            [command_path(), "record"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            start_new_session=True,
        )
        assert process.stdin and process.stdout
        self._streams = process.stdin, process.stdout

    def connect(self, address: Path) -> None:
        """To the `tdp run` that started this one."""
        with socket.socket(socket.AF_UNIX) as link:
            try:
                link.connect(str(address))
            except OSError as error:
                raise RunError(f"rank 0 must run on the machine of `tdp run`: {error}") from None
            self._streams = link.makefile("wb"), link.makefile("rb")

    def ask(self, do: str, **arguments: Any) -> Any:
        if self._streams is None:
            raise RunError("`tdp record` has ended")
        requests, answers = self._streams
        with contextlib.suppress(BrokenPipeError):  # Then there is no answer either.
            requests.write(json.dumps({"do": do, **arguments}).encode() + b"\n")
            requests.flush()
        line = answers.readline()
        if not line.endswith(b"\n"):
            stderr = self.close()
            raise failure("record", self._process.returncode if self._process else 1, stderr)
        answer = json.loads(line)
        if "error" in answer:
            raise RunError(answer["error"])
        return answer["ok"]

    def close(self) -> bytes:
        """Frees the folder, and returns the process's last words."""
        streams, self._streams = self._streams, None
        if streams and self._process:
            return self._process.communicate()[1]
        for stream in streams or ():
            with contextlib.suppress(OSError):
                stream.close()
        return b""

"""`tdp record`, the process that owns a result folder. It answers each line of JSON with one."""

import contextlib
import json
import subprocess
from typing import Any

from .._command import command_path
from .parallel import RunError
from .program import failure


class Recorder:
    def __init__(self) -> None:
        # In a session of its own it outlives a launcher's kill, and can say how the run ended.
        self._process = subprocess.Popen(
            [command_path(), "record"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            start_new_session=True,
        )

    def ask(self, do: str, **arguments: Any) -> Any:
        requests, answers = self._process.stdin, self._process.stdout
        assert requests and answers
        if requests.closed:
            raise RunError("`tdp record` has ended")
        with contextlib.suppress(BrokenPipeError):  # Then there is no answer either.
            requests.write(json.dumps({"do": do, **arguments}).encode() + b"\n")
            requests.flush()
        line = answers.readline()
        if not line.endswith(b"\n"):
            stderr = self.close()
            raise failure("record", self._process.returncode, stderr)
        answer = json.loads(line)
        if "error" in answer:
            raise RunError(answer["error"])
        return answer["ok"]

    def close(self) -> bytes:
        """Frees the folder, and returns the process's last words."""
        return self._process.communicate()[1] if self._process.returncode is None else b""

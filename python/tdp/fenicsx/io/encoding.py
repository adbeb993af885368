"""Messages as JSON. An answer must have exactly the fields and the types of its class."""

import dataclasses
import json
import os
from pathlib import Path
from types import UnionType
from typing import Any, Literal, get_args, get_origin, get_type_hints

import numpy as np

from ..parallel import RunError


def encode(request: dict[str, object]) -> bytes:
    try:
        return json.dumps(request, default=_plain, allow_nan=False).encode()
    except ValueError:
        raise RunError(f"a number is not finite in {request!r:.300}") from None


def _plain(value: object) -> object:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if not isinstance(value, Path):
        return vars(value)
    # The path's own bytes, whatever the locale takes them for.
    try:
        return os.fsencode(value).decode()
    except UnicodeDecodeError:
        raise RunError(f"the name {os.fsencode(value)!r} is not UTF-8; rename it") from None


def decode(value: Any, kind: Any) -> Any:
    """From what `json.loads` gives."""
    if type(value) is kind:
        return value
    origin, parts = get_origin(kind), get_args(kind)
    if origin is list and isinstance(value, list):
        return [decode(each, parts[0]) for each in value]
    if origin is tuple and isinstance(value, list) and len(value) == len(parts):
        return tuple(map(decode, value, parts))
    if origin is UnionType:  # Each is some type or None.
        return None if value is None else decode(value, parts[0])
    if origin is Literal and value in parts:
        return value
    if kind is Path and isinstance(value, str):
        return Path(os.fsdecode(value.encode()))
    if dataclasses.is_dataclass(kind) and isinstance(kind, type) and isinstance(value, dict):
        fields = get_type_hints(kind)
        if fields.keys() == value.keys():
            return kind(**{name: decode(value[name], each) for name, each in fields.items()})
    raise RunError(f"tdp has answered {value!r:.200}, which is no {kind}")

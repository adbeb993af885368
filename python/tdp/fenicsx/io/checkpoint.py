"""`checkpoint.npz`: all that a run needs to go on, in the mesh's order and coordinates.

It is an ordinary archive of NumPy's, of which each rank writes and reads only its own rows.
"""

import io
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

import numpy as np
from mpi4py import MPI

from ..compat import Floats
from ..fem.blocks import Array
from ..parallel import RunError, on_root
from . import shared_file
from .messages import Totals

NAME = "checkpoint.npz"
FORMAT = 1
# Only some versions of NumPy annotate it.
npy: Any = np.lib.format


@dataclass(frozen=True)
class Checkpoint:
    """All but the fields."""

    totals: Totals
    # The lengths of the curve and the bursts, in bytes.
    log_sizes: tuple[int, int]
    time: float
    load: float

    def write(self, comm: MPI.Comm, path: Path, blocks: Mapping[str, Floats]) -> None:
        small = {"format": FORMAT, **vars(self.totals), **vars(self)}
        del small["totals"]
        parts: list[bytes | Array] = []
        entries, offset = [], 0
        for name, value in {**small, **blocks}.items():
            block = np.asarray(value)
            shape = block.shape
            if name in blocks:
                shape = (comm.allreduce(len(block)), *shape[1:])
            elif comm.rank:
                block = np.empty(0, block.dtype)
            header = _header(block.dtype, shape)
            entry = zipfile.ZipInfo(f"{name}.npy")
            entry.file_size = len(header) + int(np.prod(shape)) * block.itemsize
            entry.compress_size, entry.header_offset = entry.file_size, offset
            entry.CRC = _checksum(comm, header, block)
            front = entry.FileHeader(zip64=True)
            parts += [front + header, block]
            entries.append(entry)
            offset += len(front) + entry.file_size
        shared_file.write(comm, path, parts)
        on_root(comm, lambda: _append_directory(path, entries))

    @classmethod
    def read(cls, path: Path, shapes: dict[str, tuple[int, int]]) -> "Checkpoint":
        """Checks the whole file, and that its fields have these shapes."""
        with _opened(path) as archive:
            if broken := archive.testzip():
                raise ValueError(f"{broken} has changed")
            if any(_shape(archive.open(f"{name}.npy")) != shapes[name] for name in shapes):
                raise ValueError("its fields do not fit the mesh")
            with np.load(path) as stored:
                counts = int(stored["increments"]), int(stored["iterations"])
                curve, bursts = map(int, stored["log_sizes"])
                # The first release's increments were each one unit of both.
                time, load = (float(stored.get(name, counts[0])) for name in ("time", "load"))
                return cls(Totals(*counts, float(stored["seconds"])), (curve, bursts), time, load)


def read_rows(path: Path, name: str, rows: slice, shape: tuple[int, ...]) -> Floats:
    """Some rows of a field, taken as an array of rows of that `shape`."""
    size = 8 * int(np.prod(shape))
    with _opened(path) as archive, archive.open(f"{name}.npy") as member:
        _shape(member)
        member.seek(rows.start * size, io.SEEK_CUR)
        return np.frombuffer(member.read((rows.stop - rows.start) * size)).reshape(-1, *shape)


@contextmanager
def _opened(path: Path) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(path) as archive:
            yield archive
    except (ValueError, KeyError, EOFError, zipfile.BadZipFile, zlib.error) as error:
        raise RunError(f"{path} is damaged ({error}); pass --overwrite to start again") from None


def _shape(member: IO[bytes]) -> tuple[int, ...]:
    """Reads up to a field's first number."""
    npy.read_magic(member)
    shape, by_columns, kind = npy.read_array_header_1_0(member)
    if by_columns or kind != np.float64:
        raise ValueError("its fields are not rows of float64")
    return shape


def _header(kind: np.dtype[np.generic], shape: tuple[int, ...]) -> bytes:
    text = io.BytesIO()
    npy.write_array_header_1_0(text, {"descr": kind.str, "fortran_order": False, "shape": shape})
    return text.getvalue()


def _checksum(comm: MPI.Comm, header: bytes, block: Array) -> int:
    before = comm.recv(source=comm.rank - 1) if comm.rank else zlib.crc32(header)
    after = zlib.crc32(shared_file.raw(block).data, before)
    if comm.rank < comm.size - 1:
        comm.send(after, dest=comm.rank + 1)
    return int(comm.bcast(after, root=comm.size - 1))


def _append_directory(path: Path, entries: list[zipfile.ZipInfo]) -> None:
    with path.open("r+b") as file:
        file.seek(0, io.SEEK_END)
        with zipfile.ZipFile(file, "w") as archive:
            archive.infolist().extend(entries)

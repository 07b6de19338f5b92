"""One worker's process, as the process that started it sees it."""

from __future__ import annotations

import asyncio
import os
import pickle
import struct
import sys
from collections.abc import Sequence
from contextlib import suppress

from idisc.render.gl import GL
from idisc.render.request import FrameSpec

HEADER = struct.Struct("<I")
"""The length of the picture that follows. An empty first one says that the worker is ready."""

_START_TIMEOUT_S = 90
_FRAME_TIMEOUT_S = 30
_ENVIRONMENT = {
    # Else the buffers of every former window size would stay with the process.
    "MALLOC_MMAP_THRESHOLD_": str(256 * 1024),
    "OPENBLAS_NUM_THREADS": "1",
}


class Failed(Exception):
    """A worker could not start, crashed or hung. Its process is gone."""


class Worker:
    def __init__(self, process: asyncio.subprocess.Process, gl: GL) -> None:
        self._process = process
        self.gl = gl

    @classmethod
    async def start(cls, candidates: Sequence[GL]) -> Worker:
        """A worker on the first GL with which VTK can draw."""
        for gl in candidates:
            with suppress(Failed, OSError):
                process = await asyncio.create_subprocess_exec(
                    # Without -P, modules in the folder of somebody's maps would be imported.
                    *(sys.executable, "-P", "-m", "idisc.render"),
                    stdin=asyncio.subprocess.PIPE,
                    stdout=asyncio.subprocess.PIPE,
                    env=os.environ | _ENVIRONMENT | gl.environment,
                    limit=1024 * 1024,
                )
                worker = cls(process, gl)
                await worker._ask(b"", _START_TIMEOUT_S)
                return worker
        raise Failed

    @property
    def alive(self) -> bool:
        return self._process.returncode is None

    async def draw(self, spec: FrameSpec) -> bytes:
        return await self._ask(pickle.dumps(spec), _FRAME_TIMEOUT_S)

    async def stop(self) -> None:
        with suppress(ProcessLookupError):
            self._process.kill()
        await self._process.communicate(b"")

    async def _ask(self, message: bytes, timeout_s: float) -> bytes:
        requests, pictures = self._process.stdin, self._process.stdout
        assert requests and pictures
        try:
            async with asyncio.timeout(timeout_s):
                requests.write(message)
                (length,) = HEADER.unpack(await pictures.readexactly(HEADER.size))
                return await pictures.readexactly(length)
        except (EOFError, OSError, TimeoutError) as error:
            await self.stop()
            raise Failed from error
        except asyncio.CancelledError:
            await self.stop()
            raise

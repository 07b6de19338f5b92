import asyncio

import pytest

from frames import pixels, prisms, request, without
from idisc.render import gl, pool, worker
from idisc.render.queue import Viewer
from idisc.render.request import read
from servers import run_async

ANN, BEN = Viewer("lab", "ann"), Viewer("lab", "ben")


def spec(turn=0):
    return read(request(turn=turn, prisms=prisms((0, 2, 0.3, 0.9, 0, 0.05)))).spec


def with_pool(use):
    """What `use(pool)` gives, and what the operator was told."""
    told = []

    async def run():
        workers = pool.Pool(told.append)
        try:
            return await use(workers)
        finally:
            await workers.close()

    return run_async(run()), "\n".join(told)


def test_the_newest_request_wins_a_flood_holds_nobody_up_and_a_hung_worker_is_replaced(monkeypatch):
    async def use(workers):
        flood = [workers.draw(ANN, spec(turn)) for turn in range(200)]
        *flooded, other = await asyncio.gather(*flood, workers.draw(BEN, spec(199)))
        with monkeypatch.context() as patch:
            patch.setattr(worker, "_FRAME_TIMEOUT_S", 0)
            patch.setattr(pool, "_ATTEMPTS", 1)
            with pytest.raises(pool.Busy):
                await workers.draw(ANN, spec())
        return flooded, other, await workers.draw(ANN, spec(199))

    monkeypatch.setattr(pool, "WORKERS", 1)
    (flooded, other, later), told = with_pool(use)
    assert flooded[:-1] == [None] * 199
    assert flooded[-1] == other == later
    assert "worker has died" in told


def test_osmesa_draws_where_there_is_no_egl(tmp_path, monkeypatch):
    monkeypatch.setenv("LD_LIBRARY_PATH", without(tmp_path, "EGL")["LD_LIBRARY_PATH"])
    frame, told = with_pool(lambda workers: workers.draw(ANN, spec()))
    assert "software GL through OSMesa" in told
    red = (abs(pixels(frame) - (255, 0, 0)).max(axis=2) < 16).mean()
    assert 0.05 < red < 0.3


def test_a_worker_that_cannot_start_leaves_nobody_waiting(monkeypatch):
    async def use(workers):
        return await asyncio.gather(
            *(workers.draw(who, spec()) for who in (ANN, BEN)), return_exceptions=True
        )

    monkeypatch.setattr(gl, "find", lambda: [gl.GL("a broken GL", {"PYTHONHOME": "nowhere"})])
    outcomes, told = with_pool(use)
    assert [type(outcome) for outcome in outcomes] == [pool.Unavailable] * 2
    assert "could not start" in told

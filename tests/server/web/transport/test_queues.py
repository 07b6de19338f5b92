"""How queries share the server. Work waits for events here, never for the clock."""

import asyncio
import threading
import weakref
from contextlib import suppress

import pytest

from idisc.cache import Cache, Lazy
from idisc.effort import Effort, need
from idisc.errors import QueryError
from idisc.web.transport.queues import QueryQueues
from servers import run_async
from topicmaps import garbage_collection


def needing(effort, release=None):
    def work():
        need(effort)
        assert not release or release.wait(60)
        return threading.current_thread()

    return work


def started(queues, kinds, work):
    return [asyncio.ensure_future(queues.run(kind, work)) for kind in kinds]


@pytest.mark.parametrize("effort", Effort)
def test_only_quick_work_runs_on_the_event_loop(effort):
    async def ask():
        return await QueryQueues().run("map", needing(effort)) is threading.current_thread()

    assert run_async(ask()) == (effort <= Effort.QUICK)


@pytest.mark.parametrize("keyed", [False, True])
def test_an_index_is_built_in_a_thread_and_then_used_on_the_event_loop(keyed):
    cache = Cache(lambda _: threading.current_thread(), 1)
    index = (lambda: cache("key")) if keyed else Lazy(threading.current_thread)

    async def ask():
        queues, loop = QueryQueues(), threading.current_thread()
        runs = [await queues.run("map", lambda: (index(), threading.current_thread())) for _ in range(2)]
        return [(builder is loop, user is loop) for builder, user in runs]

    assert run_async(ask()) == [(False, False), (False, True)]


def test_costly_work_of_all_maps_shares_one_place_and_the_surplus_is_refused():
    async def ask():
        queues, release = QueryQueues(longest_wait_s=0.01), threading.Event()
        costly = started(queues, range(12), needing(Effort.COSTLY, release))
        refusals = await asyncio.gather(*costly[2:], return_exceptions=True)
        assert {refusal.status for refusal in refusals} == {429}
        # While the queue stands still, a newcomer is refused without a wait.
        with pytest.raises(QueryError, match="busy"):
            queues.run(0, needing(Effort.COSTLY)).send(None)
        for effort in (Effort.NONE, Effort.QUICK, Effort.ORDINARY, Effort.INDEXING):
            await queues.run(0, needing(effort))
        release.set()
        await asyncio.gather(*costly[:2])
        await queues.run(0, needing(Effort.COSTLY))

    run_async(ask())


def test_one_maps_backlog_leaves_the_others_alone_and_waiting_for_an_index_is_no_overload():
    async def ask():
        queues, release = QueryQueues(longest_wait_s=0.01), threading.Event()
        indexing = started(queues, ["large"] * 20, needing(Effort.INDEXING, release))
        ordinary = started(queues, ["large"] * 20, needing(Effort.ORDINARY, release))
        await asyncio.gather(*ordinary[2:], return_exceptions=True)
        await queues.run("other", needing(Effort.ORDINARY))
        release.set()
        await asyncio.gather(*indexing, *ordinary[:2])

    run_async(ask())


def test_a_failure_or_a_client_that_left_does_not_stop_the_queue():
    def failing():
        need(Effort.ORDINARY)
        raise QueryError("No.")

    async def ask():
        queues = QueryQueues()
        left, failed, served = (
            started(queues, ["map"], work)[0] for work in (failing, failing, needing(Effort.ORDINARY))
        )
        await asyncio.sleep(0)
        left.cancel()
        await served
        return str(failed.exception())

    assert run_async(ask()) == "No."


def test_a_failed_query_does_not_keep_its_map_in_memory():
    revisions = weakref.WeakSet()

    def failing():
        need(Effort.QUICK)
        revision = threading.Event()
        revisions.add(revision)
        raise QueryError("No.")

    async def ask():
        with suppress(QueryError):
            await QueryQueues().run("map", failing)

    with garbage_collection.paused():
        run_async(ask())
        assert not revisions


def test_a_stall_that_is_shorter_than_the_limit_refuses_nobody(monkeypatch):
    async def ask():
        queues, release = QueryQueues(longest_wait_s=100), threading.Event()
        monkeypatch.setattr("idisc.web.transport.queues.monotonic", lambda: 0)
        early = started(queues, ["map"] * 3, needing(Effort.ORDINARY, release))
        await asyncio.sleep(0)
        monkeypatch.setattr("idisc.web.transport.queues.monotonic", lambda: 90)
        late = started(queues, ["map"], needing(Effort.ORDINARY))
        await asyncio.sleep(0)
        release.set()
        return len(await asyncio.gather(*early, *late))

    assert run_async(ask()) == 4

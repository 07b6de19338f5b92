"""A client of trame's socket, speaking wslink as the browser's does."""

import asyncio
import struct
from concurrent.futures import ThreadPoolExecutor

import aiohttp
import msgpack


class Socket:
    def __init__(self, url):
        self._runner = asyncio.Runner()
        # After a browser test, Playwright's event loop is running in the main thread.
        self._thread = ThreadPoolExecutor(1)
        self._calls = 0
        self.pushed = []
        self._run(self._connect(url))
        self.rpc("wslink.hello", {"secret": "wslink-secret"})

    async def _connect(self, url):
        self._session = aiohttp.ClientSession()
        self._socket = await self._session.ws_connect(url + "/ws")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._run(self._session.close())
        self._thread.submit(self._runner.close).result()
        self._thread.shutdown()

    def _run(self, coroutine):
        return self._thread.submit(self._runner.run, coroutine).result()

    def send(self, chunk):
        self._run(self._socket.send_bytes(chunk))

    def receive(self):
        """The next message, or None if the server has hung up."""
        message = self._run(self._socket.receive(60))
        return msgpack.unpackb(message.data[12:]) if message.type == aiohttp.WSMsgType.BINARY else None

    def rpc(self, method, *arguments):
        self._calls += 1
        call_id = f"{'system' if method == 'wslink.hello' else 'rpc'}:c0:{self._calls}"
        body = msgpack.packb({"wslink": "1.0", "id": call_id, "method": method, "args": arguments})
        self.send(struct.pack("<III", self._calls, 0, len(body)) + body)
        while (reply := self.receive())["id"] != call_id:
            self.pushed.append(reply)
        return reply

    def trigger(self, name, *arguments):
        return self.rpc("trame.trigger", name, arguments, {})["result"]

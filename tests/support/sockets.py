"""A client of trame's socket, speaking wslink as the browser's does."""

import asyncio
import struct

import aiohttp
import msgpack


class Socket:
    def __init__(self, url):
        self._runner = asyncio.Runner()
        self._calls = 0
        self.pushed = []
        self._runner.run(self._connect(url))
        self.rpc("wslink.hello", {"secret": "wslink-secret"})

    async def _connect(self, url):
        self._session = aiohttp.ClientSession()
        self._socket = await self._session.ws_connect(url + "/ws")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._runner.run(self._session.close())
        self._runner.close()

    def send(self, chunk):
        self._runner.run(self._socket.send_bytes(chunk))

    def receive(self):
        """The next message, or None if the server has hung up."""
        message = self._runner.run(self._socket.receive(60))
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

"""A static host for exports, and the steps that tests of them share."""

import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer


class StaticHost:
    """Serves a folder as plainly as a web space does. `asked` has the paths of the requests."""

    def __init__(self, folder):
        asked = self.asked = []

        class Handler(SimpleHTTPRequestHandler):
            def log_request(self, *_):
                asked.append(self.path)

            def log_message(self, *_):
                pass

        self.folder = folder
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=folder))
        self.url = f"http://127.0.0.1:{self._server.server_port}"
        threading.Thread(target=self._server.serve_forever, args=(0.05,), daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()


def call(frame, method, argument):
    frame.locator("i-disc[ready]").evaluate(f"(disc, argument) => disc.{method}(argument)", argument)


def selected(frame):
    return frame.locator("i-disc[ready]").evaluate("disc => disc.selected")

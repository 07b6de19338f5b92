"""Somebody's web site, on another site than the i-Disc server's."""

import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class Host:
    def __init__(self):
        pages = self._pages = []

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                self.send_response(200)
                self.send_header("Content-Type", "text/html; charset=utf-8")
                self.end_headers()
                if self.path[1:].isdigit():
                    self.wfile.write(pages[int(self.path[1:])].encode())

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"http://localhost:{self._server.server_port}"
        threading.Thread(target=self._server.serve_forever, args=(0.05,), daemon=True).start()

    def page(self, body):
        """The address of a new page."""
        self._pages.append(f"<!doctype html><title>Host</title>{body}")
        return f"{self.url}/{len(self._pages) - 1}"

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()

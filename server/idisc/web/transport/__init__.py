"""How requests and replies travel: the WSGI bridge, the WebSocket and compression."""

"""The Flask pages, the JSON API, XML-RPC and the trame server that hosts them."""

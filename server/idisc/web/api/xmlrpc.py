"""XML-RPC: the JSON API's answers, with introspection and multicall. A fault's code is the HTTP status."""

import re
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any
from xml.parsers import expat
from xmlrpc.client import Fault, dumps, loads

from flask import Blueprint, Response, request

from idisc import replies
from idisc.effort import Effort, need
from idisc.errors import QueryError
from idisc.web.context import context, request_token
from idisc.web.errors import HttpError, Loading
from idisc.web.settings import MAX_MULTICALL_CALLS, MAX_MULTICALL_S, MAX_PAGE_ITEMS

rpc = Blueprint("rpc", __name__)

# The codes that XML-RPC servers commonly agree on.
_NOT_WELL_FORMED, _NO_SUCH_METHOD, _WRONG_ARGUMENTS = -32700, -32601, -32602
_TYPES = {"string": str, "int": int, "array": list}
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ALL = 10**9 - 1
_ORDINARY_S = 0.05


@dataclass(frozen=True, slots=True)
class _Method:
    function: Callable[..., object]
    signatures: list[list[str]]
    """Each is the result's type, then the arguments'."""


_METHODS: dict[str, _Method] = {}


def _method(name: str, *signatures: str) -> Callable[[Callable[..., object]], Callable[..., object]]:
    def register(function: Callable[..., object]) -> Callable[..., object]:
        _METHODS[name] = _Method(function, [signature.split() for signature in signatures])
        return function

    return register


@_method("idisc.maps", "struct")
def _maps() -> object:
    """maps() gives {maps: [{name, title, topics, associations}]}."""
    return context().maps(request_token())


@_method("idisc.search", "struct string string", "struct string string int", "struct string string int int")
def _search(name: str, pattern: str, limit: int = 50, offset: int = 0) -> object:
    """search(map, pattern[, limit[, offset]]) gives {total, results: [{id, name, path}]}."""
    return (
        context()
        .queries(name, request_token())
        .search(pattern, limit=min(limit, MAX_PAGE_ITEMS), offset=offset)
    )


@_method("idisc.find", "struct string string", "struct string string int", "struct string string int int")
def _find_in_text(name: str, words: str, limit: int = 20, offset: int = 0) -> object:
    """find(map, words[, limit[, offset]]) gives {total, results: [{id, name, path, snippet}]}, best first."""
    queries = context().queries(name, request_token())
    return queries.find(words, limit=min(limit, MAX_PAGE_ITEMS), offset=offset)


def _look_up(name: str, topic_id: str, limit: int | None = None) -> replies.Topic:
    return context().queries(name, request_token()).topic(topic_id, limit=limit)


@_method("idisc.topic", "struct string string")
def _topic(name: str, topic_id: str) -> object:
    """topic(map, id) gives {id, name, names, parent, children, associations, occurrences}."""
    return _look_up(name, topic_id)


@_method("idisc.baseNames", "array string string")
def _base_names(name: str, topic_id: str) -> object:
    """baseNames(map, id) gives the topic's names."""
    return _look_up(name, topic_id, 1)["names"]


@_method("idisc.occurrences", "array string string")
def _occurrences(name: str, topic_id: str) -> object:
    """occurrences(map, id) gives the topic's occurrences, each {type, href} or {type, value}."""
    return _look_up(name, topic_id, 1)["occurrences"]


@_method("idisc.associations", "array string string")
def _associations(name: str, topic_id: str) -> object:
    """associations(map, id) gives the topic's associations, each {type, role, others}."""
    return _look_up(name, topic_id, _ALL)["associations"]


@_method("idisc.prerequisites", "struct string string")
def _prerequisites(name: str, topic_id: str) -> object:
    """prerequisites(map, id) gives {results: [{id, name}]}, in an order to learn them."""
    return context().queries(name, request_token()).prerequisites(topic_id)


@_method("system.listMethods", "array")
def _list_methods() -> object:
    """listMethods() gives the names of all methods."""
    return sorted(_METHODS)


@_method("system.methodHelp", "string string")
def _method_help(name: str) -> object:
    """methodHelp(name) says what a method does."""
    return _find(name).function.__doc__ or ""


@_method("system.methodSignature", "array string")
def _method_signature(name: str) -> object:
    """methodSignature(name) gives the method's signatures, each the result's type and then the arguments'."""
    return _find(name).signatures


@_method("system.multicall", "array array")
def _multicall(calls: list[Any]) -> object:
    """multicall([{methodName, params}]) gives, for each call, [result] or {faultCode, faultString}."""
    if len(calls) > MAX_MULTICALL_CALLS:
        raise Fault(413, f"A multicall holds at most {MAX_MULTICALL_CALLS} calls. Send several.")
    began_s = time.monotonic()
    results: list[object] = []
    for call in calls:
        if time.monotonic() - began_s > _ORDINARY_S:
            need(Effort.COSTLY)
        try:
            if time.monotonic() - began_s > MAX_MULTICALL_S:
                raise Fault(413, f"The multicall has had its {MAX_MULTICALL_S} seconds. Send the rest anew.")
            if not isinstance(call, dict) or not isinstance(call.get("params"), list):
                raise Fault(_WRONG_ARGUMENTS, "Each call must be a struct with methodName and params.")
            if call.get("methodName") == "system.multicall":
                raise Fault(_WRONG_ARGUMENTS, "A multicall cannot hold another.")
            results.append([_call(call.get("methodName"), call["params"])])
        except Fault as fault:
            results.append({"faultCode": fault.faultCode, "faultString": fault.faultString})
    return results


def _find(name: object) -> _Method:
    if not isinstance(name, str) or name not in _METHODS:
        called = f" called {name[:100]}" if isinstance(name, str) else " name"
        raise Fault(_NO_SUCH_METHOD, f"There is no method{called}. system.listMethods lists them.")
    return _METHODS[name]


def _call(name: object, arguments: list[Any]) -> object:
    method = _find(name)
    given = [type(argument) for argument in arguments]
    if not any(given == [_TYPES[kind] for kind in signature[1:]] for signature in method.signatures):
        wanted = " or ".join(f"({', '.join(signature[1:])})" for signature in method.signatures)
        raise Fault(_WRONG_ARGUMENTS, f"{name} takes {wanted}.")
    try:
        return method.function(*arguments)
    except Loading:
        raise  # The whole call is made again when the map is there.
    except QueryError as error:
        raise Fault(HttpError.of(error).status, str(error)) from None


def _parse(body: bytes) -> tuple[str | None, list[Any]]:
    def refuse(*_: object) -> None:
        raise ValueError("a DOCTYPE is not allowed")

    try:
        # The standard library's reader would expand a DOCTYPE's entities.
        guard = expat.ParserCreate()
        guard.StartDoctypeDeclHandler = refuse
        guard.Parse(body, True)
        arguments, name = loads(body)
    except Exception as error:  # It has no error of its own for XML that is no call.
        raise Fault(_NOT_WELL_FORMED, f"The request is not an XML-RPC call: {error}.") from None
    return name, list(arguments)


def _without_nil(value: object) -> object:
    """`<nil/>` is an extension of XML-RPC, which strict clients cannot parse."""
    if isinstance(value, dict):
        return {key: _without_nil(member) for key, member in value.items() if member is not None}
    if isinstance(value, list | tuple):
        return [_without_nil(item) for item in value]
    return "" if value is None else value


@rpc.post("/RPC2")
@rpc.post("/RPC2/no-nil", defaults={"nil": False})
def endpoint(nil: bool = True) -> Response:
    try:
        result = _call(*_parse(request.get_data()))
        xml = dumps((result if nil else _without_nil(result),), methodresponse=True, allow_none=nil)  # type: ignore[arg-type]
    except Fault as fault:
        xml = dumps(fault, methodresponse=True)
    # A raw carriage return would arrive as a line feed.
    return Response(_NOT_IN_XML.sub("\ufffd", xml).replace("\r", "&#13;"), mimetype="text/xml")

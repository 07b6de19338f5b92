"""What a map's page shows without scripts. Its links lead to the same page, with a topic."""

import gzip
from html import escape

from flask import request
from markupsafe import Markup

from idisc.errors import NotFound
from idisc.export import outline
from idisc.queries import MapQueries, Presentation
from idisc.web import urls
from idisc.web.context import context
from idisc.web.security.passes import TOKEN_COOKIE
from idisc.web.transport.wsgi_bridge import PREVIEW_KEY

_PARTS_IN_PAGE = 100


def without_scripts(queries: MapQueries, token: str | None) -> Markup:
    """`token` is for a restricted map."""
    try:
        contents = _topic(queries, request.args["topic"], token) if "topic" in request.args else None
    except NotFound:
        contents = None
    contents = contents or _overview(queries)
    if token and TOKEN_COOKIE not in request.cookies:
        contents = contents.replace('href="?', f'href="?token={escape(token)}&amp;')
    rights = {"token": token, "key": request.environ.get(PREVIEW_KEY)}
    light, dark = ("disc.svg" + urls.query({"theme": theme} | rights) for theme in (None, "dark"))
    advice = "Allow JavaScript for this page to have all of it."
    return Markup(outline.page(queries.summary()["title"], light, contents, advice, dark))


def _link(topic_id: str) -> str:
    return urls.query({"topic": topic_id})


def _overview(queries: MapQueries) -> str:
    def make() -> bytes:
        listed = outline.entries(queries, Presentation(), outline.BRIEF)
        return outline.tree(listed, _link).encode(errors="replace")

    return gzip.decompress(context().cached(queries, "outline", make).gzipped).decode()


def _topic(queries: MapQueries, topic_id: str, token: str | None) -> str:
    skipped = max(0, request.args.get("from", 0, int))
    topic = queries.topic(topic_id, limit=outline.FULL.related)
    parts = (
        queries.topic(topic_id, limit=_PARTS_IN_PAGE, offset=skipped)["children"] if topic["children"] else []
    )
    card = outline.card(topic, _link, lambda href: f"pass/{token}/{href}" if token else href)
    contents = f'<p><a href="?">The whole map</a></p><section>{card}</section>{outline.names(parts, _link)}'
    if (shown := skipped + _PARTS_IN_PAGE) < topic["children_total"]:
        contents += f'<a href="{escape(_link(topic_id))}&amp;from={shown}">More</a>'
    return contents.encode(errors="replace").decode()

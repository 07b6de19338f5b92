import pytest

from topicmaps.errors import TopicMapError

PAGES = {
    "a": (
        '<h1>Lenses</h1><a id="x"/><p>A <dfn>lens</dfn> bends.</p><section id="thin">'
        '<h2>Thin</h2><img src="a.png"/></section>'
    ),
    "b": '<p>See <a href="a.xhtml#thin">there</a>.</p><p hidden="">SECRET</p>',
    "key": "<p>SECRET</p>",
}
NAV = """<nav epub:type="toc"><ol><li><a href="a.xhtml">Lenses</a><ol><li>
      <a href="a.xhtml#thin">Thin lenses</a></li></ol></li>
    <li><a href="b.xhtml">Mirrors</a></li></ol></nav>"""
POINT = '<navPoint><navLabel><text>{}</text></navLabel><content src="{}.xhtml"/></navPoint>'.format


@pytest.fixture
def epub(zipped):
    def epub(item, others):
        items = "".join(f'<item id="{name}" href="{name}.xhtml"/>' for name in PAGES)
        spine = '<itemref idref="a"/><itemref idref="b"/><itemref idref="key" linear="no"/>'
        page = '<html xmlns="http://www.w3.org/1999/xhtml"><head><title/></head><body>{}</body></html>'.format
        files = {
            "META-INF/container.xml": '<container><rootfile full-path="text/book.opf"/></container>',
            "text/book.opf": (
                f"<package><title>Optics</title><manifest>{items}{item}</manifest><spine>{spine}</spine>"
                f"</package>"
            ),
            "text/a.png": "png",
            **{f"text/{name}.xhtml": page(text) for name, text in PAGES.items()},
        }
        return {"book.epub": zipped(files | others)}

    return epub


def test_the_navigation_gives_the_units_and_links_and_pictures_work(build, epub):
    built = build(
        epub('<item id="n" href="nav.xhtml" properties="nav"/>', {"text/nav.xhtml": NAV}), "book.epub"
    )
    assert (built.title, built.tree()) == ("Optics", [("Lenses", ["lens", "Thin lenses"]), "Mirrors"])
    assert (built.references, built.dead_links(), built.warnings) == ({("Mirrors", "Thin lenses")}, set(), [])
    assert b"png" in built.files.values()
    assert not [data for data in built.files.values() if b"SECRET" in data]


def test_headings_give_the_sections_where_an_ncx_names_chapters_only(build, epub):
    ncx = f"<ncx><navMap>{POINT('Lenses', 'a')}{POINT('Mirrors', 'b')}</navMap></ncx>"
    item = '<item id="n" href="toc.ncx" media-type="application/x-dtbncx+xml"/>'
    assert build(epub(item, {"text/toc.ncx": ncx}), "book.epub").tree() == [
        ("Lenses", ["lens", "Thin"]),
        "Mirrors",
    ]


def test_a_protected_book_is_refused_in_plain_words(build, epub):
    locked = {"META-INF/encryption.xml": '<encryption><CipherReference URI="text/a.xhtml"/></encryption>'}
    with pytest.raises(TopicMapError, match="protected by DRM"):
        build(epub("", locked), "book.epub")

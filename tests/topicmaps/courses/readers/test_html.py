def page(title, text="<p>Some text.</p>", head=""):
    menu = '<nav><a href="index.html">MENU</a></nav><div class="site-footer">FOOTER</div>'
    return f"<html><head><title>Site</title>{head}</head><body>{menu}<h1>{title}</h1>{text}</body></html>"


def test_the_index_gives_the_order_and_the_navigation_is_dropped(build):
    links = '<ul><li><a href="w.html">1</a><ul><li><a href="s.html">2</a></ul><li><a href="d/">3</a></ul>'
    files = {
        "w.html": page("Waves"),
        "s.html": page("Sound"),
        "d/index.html": page("Diffraction"),
        "old.html": page("Old"),
    }
    built = build({"index.html": page("Optics", links), **files})
    assert (built.title, built.tree()) == ("Optics", [("Waves", ["Sound"]), "Diffraction"])
    assert built.page("w.html").text_content().split() == ["WavesSome", "text."]


def test_next_links_give_the_order_where_the_index_only_leads_to_the_start(build):
    step = '<p>Text.</p><p><a href="{}.html">Next</a></p>'.format
    files = {
        "w.html": page("Waves", step("d")),
        "d.html": page("Diffraction", step("a")),
        "a.html": page("Apertures"),
    }
    built = build({"index.html": page("Optics", step("w")), **files})
    assert (built.tree(), built.references) == (["Waves", "Diffraction", "Apertures"], set())


def test_pages_that_share_a_heading_are_named_by_their_links(build):
    links = '<a href="a.html">Waves</a> <a href="b.html">Rays</a>'
    built = build(
        {"index.html": page("Optics", links), "a.html": page("Physics 1"), "b.html": page("Physics 1")}
    )
    assert built.tree() == ["Waves", "Rays"]


def test_a_declared_encoding_is_obeyed_and_formulas_are_set(build):
    head = '<meta charset="koi8-r"><script src="mathjax.js"></script>'
    built = build({"a.html": page("Линзы", r"<p>Фокус \(f^2\).</p>", head).encode("koi8-r")}, "a.html")
    assert (built.excerpt("Линзы"), built.warnings) == ("Фокус f².", [])


def test_what_a_stylesheet_or_a_template_hides_stays_out(build):
    text = '<p class="key">SECRET</p><p class="wide">Shown.</p>{% comment %}SECRET{% endcomment %}'
    style = ".key { display: none } @media print { .wide { display: none } }"
    written = "---\nlayout: none\n---\n" + page("Lenses", text, '<link rel="stylesheet" href="a.css">')
    built = build({"a.html": written, "a.css": style}, "a.html")
    assert built.page("a.html").text_content().split() == ["LensesShown."]


def test_decks_have_a_unit_for_each_slide_and_no_speaker_notes(build):
    reveal = """<div class="reveal"><div class="slides"><section><h1>Rays</h1></section><section>
        <section><h2>Lenses</h2><aside class="notes">SECRET</aside></section><section>
      <h2>Lenses</h2></section></section>
        <section data-visibility="hidden"><h2>SECRET</h2></section>
        <section data-markdown><textarea data-template>## Mirrors\nText.\nNote: SECRET</textarea>
      </section></div></div>"""
    slides = "class: center\n# Waves\n---\n# Sound\n.red[Loud]\n???\nSECRET\n---\nexclude: true\n# SECRET\n"
    remark = f'<textarea id="source">{slides}</textarea><script>remark.create()</script>'
    built = build({"1.html": reveal, "2.html": remark})
    assert built.tree() == [("Rays", ["Lenses", "Mirrors"]), ("Waves", ["Sound"])]
    assert built.excerpt("Sound") == "Loud"
    assert b"SECRET" not in built.files["1.html"] + built.files["2.html"]


def test_a_cover_and_a_short_table_of_contents_give_way_to_the_full_one(build):
    short = '<ul><li><a href="w.html">1</a><li><a href="d.html">2</a></ul>'
    full = '<ul><li><a href="w.html">1</a><ul><li><a href="s.html">1.1</a></ul></ul>'
    pages = {
        "index": page("Contents", short + full),
        "w": page("Waves"),
        "s": page("Sound"),
        "d": page("Rays"),
    }
    files = {f"book/{name}.html": text for name, text in pages.items()}
    built = build({"index.html": page("Optics", '<a href="book/index.html">Open</a>'), **files})
    assert built.tree() == [("Waves", ["Sound"]), "Rays"]


def test_a_hugo_page_keeps_its_comment_shortcode_hidden(build):
    text = '+++\ntitle = "Lenses"\n+++\n<p>Shown.</p>{{< comment >}}<p>SECRET</p>{{< /comment >}}'
    built = build({"a.html": text}, "a.html")
    assert built.page("a.html").text_content().split() == ["LensesShown."]

import pytest
from lxml import html

from topicmaps.courses.pages.accessibility import make_accessible
from topicmaps.courses.pages.prose import parse
from topicmaps.courses.pages.sanitise import clean_html


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        (
            "<h3>A</h3><h5>B</h5><h3>C</h3>",
            '<h3 aria-level="2">A</h3><h5 aria-level="3">B</h5><h3 aria-level="2">',
        ),
        ("<h2>A</h2><h3>B</h3>", "<h2>A</h2><h3>B</h3>"),
        ('<h2 id="a"></h2>', '<div id="a"></div>'),
        ('<p>See <img src="figures/red-tree.png"></p>', 'alt="Red tree"'),
        ('<p>See <img src="rule.png" alt=""></p>', 'alt=""'),
        ('<a href="big.png"><img src="small.png" alt=""></a>', 'title="big.png"'),
        ('<a id="a" href="#a"></a>', '<a id="a" rel="noopener noreferrer"></a>'),
        ("<table><tr><th></th><th>A</th></tr></table>", '<table tabindex="0"><tbody><tr><td></td><th>A'),
        (
            "<pre>x = 1</pre><pre>a line that is too long for a phone</pre>",
            '<pre>x = 1</pre><pre tabindex="0">',
        ),
        ("<ul><li>A</li><ul><li>B</li></ul></ul>", "<ul><li>A<ul><li>B</li></ul></li></ul>"),
        ('<pre tabindex="5">x</pre><p tabindex="0">y</p>', "<pre>x</pre><p>y</p>"),
    ],
)
def test_a_page_is_mended_for_keyboards_and_screen_readers(written, expected):
    body = parse(written)
    make_accessible(body, under_title=True)
    assert expected in clean_html(html.tostring(body, encoding="unicode"))

"""A map's page where no script runs."""

from urllib.parse import urljoin

import pytest
import requests
from lxml import etree, html

import garden

HOSTILE = '</noscript><script>alert(1)</script> "&'


@pytest.fixture(scope="module")
def server(serve, tmp_path_factory):
    path = garden.plant(tmp_path_factory.mktemp("site") / "maps")
    weeds = "".join(garden.topic(f"weed-{number}", f"Weed {number:03}", "pest") for number in range(160))
    path.write_text(garden.xtm(weeds + garden.topic("odd", HOSTILE, "plant")), encoding="utf-8")
    return serve(path)


def shown(url):
    page = html.fromstring(requests.get(url).content, base_url=url)
    page.make_links_absolute()
    (outline,) = page.iter("noscript")
    return outline


def links(outline):
    return {link.text: link.get("href") for link in outline.iter("a")}


def test_the_links_lead_from_the_overview_to_a_topics_material_and_neighbours(server):
    overview = shown(server.url + "/maps/garden/")
    assert overview.findtext(".//h1") == garden.TITLE
    assert "Rose" not in links(overview), "a ring that does not fit the page is left to the next"
    rose = shown(links(shown(links(overview)["plant"]))["Rose"])
    assert "Aphid" in links(rose)
    assert requests.get(rose.xpath(".//a[.='Read']/@href")[0]).ok


def test_all_parts_of_a_large_topic_can_be_reached(server):
    first = links(shown(server.url + "/maps/garden/?topic=pest"))
    second = links(shown(first["More"]))
    assert sum(name.startswith("Weed") for name in first | second) == 160 and "More" not in second


def test_a_name_stays_text(server):
    for topic in ("plant", "odd"):
        outline = shown(f"{server.url}/maps/garden/?topic={topic}")
        assert HOSTILE in outline.text_content() and outline.find(".//script") is None


@pytest.mark.parametrize("query", ["topic=gone", "topic=", "topic=plant&from=x", "topic=plant&from=-9"])
def test_a_stale_link_still_gives_an_outline(server, query):
    assert links(shown(f"{server.url}/maps/garden/?{query}"))


def test_the_picture_has_names_in_light_and_dark(server):
    page = server.url + "/maps/garden/"
    outline = shown(page)
    light, dark = (
        requests.get(urljoin(page, each)).content for each in outline.xpath(".//@src | .//@srcset")
    )
    assert light != dark and "pest" in "".join(etree.fromstring(light).itertext())

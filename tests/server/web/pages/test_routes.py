import html
import re
from urllib.parse import urljoin

import pytest
import requests

import garden


@pytest.mark.parametrize("path", ["/", "/maps/garden/?topic=%22%3E%3Cb%3E&root=%22%3E%3Cb%3E"])
def test_a_maps_title_and_the_query_stay_text_in_pages(garden_server, path):
    text = garden_server.get(path).text
    assert "<b>" not in text
    assert garden.TITLE in html.unescape(text)


def test_a_maps_address_without_its_slash_leads_there_with_the_view(garden_server):
    assert garden_server.get("/maps/garden?topic=rose").url == garden_server.url + "/maps/garden/?topic=rose"


@pytest.mark.parametrize("path", ["/maps", "/maps/"])
def test_a_maps_address_without_the_name_leads_to_the_list(garden_server, path):
    assert garden_server.get(path).url == garden_server.url + "/"


def test_only_the_pages_own_version_of_the_script_is_cached_for_good(garden_server):
    page = garden_server.get("/maps/garden/")
    script = requests.get(urljoin(page.url, re.search(r'src="([^"]*embed\.js[^"]*)"', page.text)[1]))
    assert "immutable" in script.headers["Cache-Control"]
    assert garden_server.get("/embed.js?v=older").headers["Cache-Control"] == "no-cache"

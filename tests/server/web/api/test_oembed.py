import html
import re

import micawber
import pytest
import requests

import garden


def test_an_independent_oembed_consumer_discovers_the_frame_for_a_view(garden_server):
    address = garden_server.url + "/maps/garden/?topic=rose"
    link = re.search(r'type="application/json\+oembed" href="([^"]+)"', requests.get(address).text)[1]
    providers = micawber.ProviderRegistry()
    providers.register(r"http://127\.0\.0\.1\S+", micawber.Provider(html.unescape(link).partition("?")[0]))
    embed = providers.request(address, maxwidth=500)
    assert (embed["type"], embed["title"], embed["width"]) == ("rich", garden.TITLE, 500)
    assert f'src="{address}&amp;embed=1"' in embed["html"]
    assert "<b>" not in embed["html"]
    assert requests.get(html.unescape(link)).json()["title"] == garden.TITLE


@pytest.mark.parametrize(
    ("query", "status"),
    [
        ({}, 400),
        ({"url": "https://other.example/maps/garden/"}, 404),
        ({"url": "{}/maps/nowhere/"}, 404),
        ({"url": "{}/maps/garden/", "format": "xml"}, 501),
        ({"url": "{}/maps/garden/", "maxwidth": "wide"}, 400),
    ],
)
def test_oembed_refuses_what_it_cannot_describe(garden_server, query, status):
    query = {key: value.format(garden_server.url) for key, value in query.items()}
    assert garden_server.get("/oembed", params=query).status_code == status

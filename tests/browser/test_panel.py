"""The panel's lists, pins and languages."""

import re

import pytest
from playwright.sync_api import expect

from driver import Driver
from idisc.export import offline
from idisc.maps.loading import load

OPERAS = {"Tosca": 3, "Edgar": 0, "Turandot": 1, "אופרה 2": 2}


def opera():
    lines = ['@"utf-8"', '[puccini : composer = "Puccini, Giacomo"] [opera = "Opera"] [site = "site"]']
    lines += [f'{{puccini, site, "https://example.org/{n}"}}' for n in range(8)]
    for n, (name, arias) in enumerate(OPERAS.items()):
        lines.append(f'[o{n} : opera = "{name}"] wrote(puccini : composer, o{n} : work)')
        lines += [f'[a{n}{k} : aria = "Aria {k}"] sung(a{n}{k} : song, o{n} : work)' for k in range(arias)]
    return "\n".join(lines)


@pytest.fixture(scope="module")
def url(serve, tmp_path_factory):
    path = tmp_path_factory.mktemp("panel") / "opera.ltm"
    path.write_text(opera(), encoding="utf-8")
    return serve(path).url + "/maps/opera/"


def rows(disc, heading):
    return disc.panel.locator("section", has_text=heading).locator(".rows li")


def test_lists_are_rows_with_counts_and_an_order_and_relations_come_before_many_links(page, url):
    disc = Driver(page, url)
    expect(rows(disc, "Most connected").nth(1)).to_contain_text(re.compile("(Puccini, Giacomo|Tosca)4"))
    rows(disc, "Most connected").get_by_role("link", name="Puccini").click()
    operas = rows(disc, "Most connected first")
    expect(operas.get_by_role("link")).to_have_text(["Tosca", "אופרה 2", "Turandot", "Edgar"])
    expect(operas.locator(".count")).to_have_text(["4", "3", "2", "1"])
    first_link = disc.panel.get_by_role("link", name="example.org").first
    assert operas.last.bounding_box()["y"] < first_link.bounding_box()["y"]

    disc.ask("select('aria')")
    namesakes = rows(disc, "Holds").get_by_role("link", name="Aria 0")
    assert sorted(namesakes.all_inner_texts()) == ["Aria 0 Tosca", "Aria 0 Turandot", "Aria 0 אופרה 2"]
    disc.box.fill("Aria 1")
    expect(page.get_by_role("option", name=re.compile("Aria 1.*Tosca"))).to_be_visible()


def test_on_a_phone_in_german_topics_are_pinned_compared_and_unpinned(new_page, url):
    page = new_page(phone=True, color_scheme="dark")
    disc = Driver(page, url + "?locale=de&topic=tosca")
    panel = page.get_by_role("region", name="Details")
    assert disc.ask("selected") == ["o0"]
    panel.get_by_role("button", name="Anheften").tap()
    panel.get_by_role("link", name="Puccini").first.tap()
    expect(panel.get_by_role("heading", level=2)).to_have_text("Puccini, Giacomo")
    panel.get_by_role("button", name="Anheften").tap()
    page.get_by_role("button", name="Vergleichen").tap()
    chart = page.get_by_role("group", name="Karte ähnlicher Themen")
    expect(chart).to_be_in_viewport(ratio=0.9)
    x = {
        name: chart.get_by_role("button", name=name).first.locator(".reach").bounding_box()["x"]
        for name in ("Tosca,", "Puccini", "Aria 2")
    }
    assert abs(x["Aria 2"] - x["Tosca,"]) < abs(x["Aria 2"] - x["Puccini"])
    assert disc.violations() == []
    expect(page.locator(".app")).to_have_attribute("lang", "de")
    expect(page).to_have_url(re.compile("locale=de"))
    unpin = page.get_by_role("button", name="Alle lösen")
    expect(unpin).to_be_in_viewport(ratio=1)
    unpin.tap()
    assert disc.ask("selected") == []


def test_a_hover_renders_only_the_panel_and_the_unfolded_legend_leaves_the_disc_whole(new_page, url):
    page = new_page(viewport={"width": 800, "height": 500})
    disc = Driver(page, url + "?embed=1")
    expect(page.get_by_role("button", name="Guidance")).to_be_attached()
    disc.element.evaluate(
        "disc => { disc.renders = 0; disc.addController({hostUpdated: () => disc.renders++}) }"
    )
    renders = []
    for topic, name in (("o0", "Tosca"), ("o1", "Edgar")):
        disc.hover(topic)
        expect(disc.panel.get_by_role("link", name="Puccini")).to_be_visible()
        expect(disc.panel.get_by_role("heading", level=2)).to_have_text(name)
        renders.append(disc.ask("renders"))
    assert renders[0] == renders[1]

    page.get_by_role("button", name="2 types").click()
    stage, legend = (page.locator(part).bounding_box() for part in (".disc", ".legend"))
    assert stage["y"] + stage["height"] <= legend["y"] + 1


def test_an_export_speaks_the_browsers_language_and_holds_none_of_the_authors_warnings(new_page, tmp_path):
    (tmp_path / "notes").mkdir()
    (tmp_path / "notes/light.md").write_text("# Light\n\n## Lenses\n\nThey bend it.\n", encoding="utf-8")
    (tmp_path / "notes/exam-solutions.md").write_text("# Answers\n", encoding="utf-8")
    queries = load(tmp_path / "notes")
    assert "for teachers" in str(queries.warnings)
    assert "for teachers" not in str(queries.scene())
    offline.write(queries, tmp_path / "course.html")
    page = new_page(locale="zh-CN")
    Driver(page, (tmp_path / "course.html").as_uri() + "?topic=Lenses")
    expect(page.get_by_role("region", name="详情").get_by_role("link", name="打开资料")).to_be_visible()

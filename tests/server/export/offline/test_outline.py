"""What an export's outline lists. The pages are clicked through in browser/test_without_scripts.py."""

from lxml import html

from idisc.export.offline import outline
from idisc.maps.loading import load


def notes(folder):
    (folder / "1.md").write_text(
        "# Lenses\n\nThe **focal length** is the distance to the focus.\n\n## Thin lenses\n"
    )
    (folder / "2.md").write_text("# Mirrors\n\nThey reflect.\n")
    return outline.Outline(load(folder), "")


def test_lessons_are_listed_and_their_terms_are_on_their_cards(tmp_path):
    page = html.fromstring(notes(tmp_path).in_one_file(0))
    listed = {link.text: link.get("href") for link in page.xpath("//nav/ul//a")}
    assert list(listed)[:2] == ["Lenses", "Thin lenses"] and "focal length" not in listed
    (term,) = page.get_element_by_id(listed["Lenses"][1:]).xpath("ul//a/@href")
    assert "distance to the focus" in page.get_element_by_id(term[1:]).text_content()


def test_cards_say_less_where_they_would_swell_the_file_but_every_link_still_leads_to_one(
    tmp_path, monkeypatch
):
    monkeypatch.setattr(outline, "_CARDS_BYTES", 0)
    page = html.fromstring(notes(tmp_path).in_one_file(0))
    assert "distance" not in page.text_content()
    assert {href[1:] for href in page.xpath("//a/@href")} - {"closed"} == set(page.xpath("//section/@id"))

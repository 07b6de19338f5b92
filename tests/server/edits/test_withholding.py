import io

import pytest
from pypdf import PdfReader

import garden
from documents import PROSE, pdf
from edited import Edited
from instructor import op, plant_course
from topicmaps import courses


def published(edited):
    return edited.canonical() + str(edited.files())


def pages(content):
    return [page.extract_text() for page in PdfReader(io.BytesIO(content)).pages]


@pytest.mark.parametrize("how", ["hide", "delete"])
@pytest.mark.parametrize("is_built", [False, True])
def test_a_section_takes_its_text_footnotes_and_pictures_with_it(tmp_path, how, is_built):
    path = plant_course(tmp_path)
    if is_built:
        courses.save(courses.build(path), path := tmp_path / "built" / "plants.xtm")
    plants = Edited(path)
    secrets = ["Marking scheme", "marking-scheme", "zeppelins", "Airships", "Quokkas", "plan.png"]
    assert all(each in published(plants) for each in secrets)
    plants.edit(op(how, "seeds.marking-scheme"))
    assert [each for each in secrets if each in published(plants)] == []
    assert all(
        each in plants.files()["1-seeds.html"] for each in (b"sleeps", b"thinly", b"weakest", b"Gently")
    )
    assert plants.queries.find("zeppelins")["total"] == 0
    assert plants.queries.find("weakest")["results"][0]["id"] == "seeds.thinning"


def test_a_chapter_takes_its_page_its_downloads_and_the_links_to_it(plants):
    before = plants.files()
    plants.edit(op("hide", "final-exam"))
    assert before.keys() - plants.files().keys() == {"3-exam.html", "key.txt"}
    assert [each for each in ("Final exam", "Part one", "3-exam") if each in published(plants)] == []
    plants.edit(op("show", "final-exam"))
    assert plants.files() == before


def test_a_section_that_is_moved_out_of_a_hidden_chapter_keeps_its_text(plants):
    plants.edit(op("hide", "final-exam"), op("move", "final-exam.part-one", parent="water"))
    assert b"key.txt" in plants.files()["3-exam.html"]
    assert "xylophone" not in published(plants)


def test_a_link_to_a_hidden_section_becomes_plain_words(plants):
    plants.edit(op("hide", "water.watering"))
    assert b"as Watering explains" in plants.files()["1-seeds.html"]


def test_a_pdf_loses_the_hidden_part_and_keeps_its_page_numbers(tmp_path):
    sheets = [
        [(20, "Mirrors"), (11, PROSE), (11, PROSE), (20, "Answers"), (11, "The first answer is walrus.")],
        [(11, "The second answer is narwhal.")],
        [(11, "The third is beluga."), (11, "That is all."), (20, "Lenses"), (11, "A lens bends light.")],
    ]
    (path := tmp_path / "light.pdf").write_bytes(
        pdf(sheets, [("Mirrors", 0, None), ("Answers", 0, None), ("Lenses", 2, None)])
    )
    book = Edited(path)
    book.edit(op("hide", "answers"))
    first, second, third = pages(content := book.files()["light.pdf"])
    assert (first.split("\n"), second, third.split("\n")) == (
        ["Mirrors", PROSE, PROSE],
        "",
        ["Lenses", "A lens bends light."],
    )
    reader = PdfReader(io.BytesIO(content))
    everything = [reader.get_object(number) for number in reader.xref[0]]
    assert not reader.outline and not [
        each for each in everything if b"walrus" in getattr(each, "get_data", bytes)()
    ]
    assert Edited(path).files()["light.pdf"] == content


def test_a_chapter_in_a_pdf_goes_with_the_words_before_its_first_section(tmp_path):
    sheets = [[(20, "Mirrors"), (11, PROSE)], [(20, "Answers"), (11, "Walrus."), (14, "More"), (11, "Orca.")]]
    marks = [("Mirrors", 0, None), ("Answers", 1, None), ("More", 1, "Answers")]
    (path := tmp_path / "light.pdf").write_bytes(pdf(sheets, marks))
    book = Edited(path)
    book.edit(op("hide", "answers"))
    assert pages(book.files()["light.pdf"]) == [f"Mirrors\n{PROSE}", ""]


def test_a_plain_map_no_longer_serves_the_files_of_a_hidden_topic(tmp_path):
    plain = Edited(garden.plant(tmp_path / "maps"))
    assert "slides.pdf" in plain.files()
    plain.edit(op("hide", "plant"))
    assert plain.files() == {} and "Rose" not in plain.canonical()


def test_a_file_that_is_caught_half_saved_publishes_nothing(plants, monkeypatch):
    plants.edit(op("hide", "final-exam"))
    content = plants.map.file.read_bytes()
    plants.map.file.write_bytes(b"")
    monkeypatch.setattr("time.sleep", lambda _: plants.map.file.write_bytes(content))
    plants.map.follow()
    assert "xylophone" not in published(plants)


def test_the_edits_are_no_material_even_if_a_note_links_to_them(plants):
    plants.edit(op("hide", "final-exam"))
    (plants.path / "4-more.md").write_text("# More\n\nSee [this](course.idisc-edits).\n")
    assert "Final exam" not in published(Edited(plants.path))

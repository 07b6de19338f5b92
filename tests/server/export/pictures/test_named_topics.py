"""What the server's layout and the viewer's labels achieve together, measured in real fonts."""

import random
from io import BytesIO

import numpy as np
import pytest
from PIL import Image

from idisc.export.pictures.content import gather
from idisc.export.pictures.flat import png, svg
from idisc.export.pictures.flat.layout import lay_out
from idisc.export.view import View

DESKTOP = (1100, 690)
"""The disc's part of a window of 1440x810."""
WORDS = ["graphs", "selection", "and", "recursion", "of", "data", "structures", "variables", "case", "study"]


def names_on(queries, size=DESKTOP, **view):
    picture = lay_out(gather(queries, View(**view), "light", ""), size)
    return {squeezed("".join(label.lines)) for label in picture.marks.labels}


def squeezed(name):
    return name.replace(" ", "")


def book(draft, chapters, parts):
    """Its chapters differ fortyfold in size, and their names have up to six words."""
    chance, names = random.Random(chapters), []
    for chapter in range(chapters):
        part = f"Part {chapter * parts // chapters}" if parts else None
        if part and chapter % (chapters // parts) == 0:
            draft.teach(part)
        names.append(" ".join(chance.choices(WORDS, k=chance.randint(1, 5))).capitalize() + f" {chapter}")
        draft.teach(names[-1], part)
        for section in range(chance.choice([1, 2, 6, 10])):
            draft.teach(f"s{chapter}.{section}", names[-1])
            for term in range(chance.randint(1, 4)):
                draft.teach(f"t{chapter}.{section}.{term}", f"s{chapter}.{section}")
    return draft.queries(), names


@pytest.mark.parametrize(("chapters", "parts"), [(12, 0), (22, 0), (30, 0), (30, 3)])
def test_every_chapter_is_named_in_full_on_a_desktop_however_the_disc_is_turned(draft, chapters, parts):
    queries, names = book(draft, chapters, parts)
    for turn in (0, 100, 215):
        assert set(map(squeezed, names)) <= names_on(queries, turn_degrees=turn)


@pytest.mark.parametrize("name", ["xmltools-tm.xtm", "ItalianOpera.xtm", "pokemon.ltm"])
def test_a_real_map_names_its_five_best_connected_topics_at_rest(real, name):
    queries = real(f"maps/{name}")
    assert {squeezed(each["name"]) for each in queries.scene()["connected"][:5]} <= names_on(queries)


def test_mondial_names_its_main_countries_and_cities(real):
    named = names_on(real("maps/mondial.xtm.gz"))
    assert {"UnitedKingdom", "Russia", "UnitedStates", "NewYork", "Paris", "London", "Geneva"} <= named


def test_a_right_to_left_name_has_its_closing_sign_at_the_left(draft):
    draft.topic("greeting", name="שלום עולם.....")
    picture = lay_out(gather(draft.queries(), View(), "light", ""), DESKTOP)
    [label] = picture.marks.labels
    marks = svg.document(DESKTOP, DESKTOP, type(picture.marks)([], [label]))
    image = Image.open(BytesIO(png.rasterised(marks, [label])))
    ink = np.asarray(image.crop(image.getbbox()))[..., 3]
    # Full stops leave the upper half of the line empty.
    upper, end = ink[: len(ink) // 2], ink.shape[1] // 6
    assert not upper[:, :end].any()
    assert upper[:, -end:].any()

import os
import subprocess
from io import BytesIO
from itertools import combinations
from math import atan2, cos, degrees, sin

import numpy as np
import pytest
import trimesh
from click.testing import CliRunner
from lxml import etree
from PIL import Image, ImageDraw
from vtkmodules.vtkIOImport import vtkVRMLImporter

import garden
from frames import differing, pixels, without
from idisc.cli import main
from idisc.cli.serve import EXAMPLE
from idisc.disc.colours import BACKGROUND
from idisc.export import pictures
from idisc.export.pictures import fonts
from idisc.export.pictures.content import gather
from idisc.export.pictures.flat import png, svg
from idisc.export.pictures.flat.layout import lay_out
from idisc.export.pictures.marks import Font, Label, Marks
from idisc.export.view import View, identify
from idisc.maps import loading
from idisc.render.solids import channels
from servers import IDISC

SVG = {"s": "http://www.w3.org/2000/svg"}
SELECTED_IN_DARK = "#ff6b81"
AWKWARD = 'Say "hi" \\ </text> & } ] #'


@pytest.fixture(scope="module")
def course():
    return loading.load(EXAMPLE)


@pytest.fixture
def path(tmp_path):
    more = garden.topic("odd", AWKWARD, "pest") + garden.topic("twin", "Slug", "plant")
    (tmp_path / "garden.xtm").write_text(garden.xtm(more), encoding="utf-8")
    return tmp_path / "garden.xtm"


def export(path, name, *options, status=0):
    result = CliRunner().invoke(main, ["export", str(path), "-o", str(path.parent / name), *options])
    assert result.exit_code == status, result.output
    return path.parent / name if status == 0 else result.stderr


def texts(file):
    return ["".join(text.itertext()) for text in etree.parse(file).iterfind("s:g[@id='labels']/s:text", SVG)]


def laid_out(queries, *topics, size=(1280, 720), **view):
    ids = tuple(identify(queries, topic, queries.presentation()) for topic in topics)
    return lay_out(gather(queries, View(topics=ids, **view), "light", None), size)


def assert_legible(picture):
    """Every label is within the picture, and no two share a pixel."""
    size = round(picture.layout.camera.width), round(picture.layout.camera.height)
    corners = ((-1, -1), (-1, 1), (1, 1), (1, -1))
    taken = np.zeros(size[::-1], bool)
    for label in picture.marks.labels:
        offsets = [(u * (label.width / 2 - 1), v * (label.height / 2 - 1.5)) for u, v in corners]
        cosine, sine = cos(label.tilt), sin(label.tilt)
        outline = [(label.x + u * cosine - v * sine, label.y + u * sine + v * cosine) for u, v in offsets]
        assert all(0 <= x <= size[0] and 0 <= y <= size[1] for x, y in outline), label
        mask = Image.new("1", size)
        ImageDraw.Draw(mask).polygon(outline, 1)
        assert not (taken & np.asarray(mask)).any(), label
        taken |= np.asarray(mask)


def test_an_svg_has_real_text_for_title_names_and_legend(path):
    file = export(path, "disc.svg", "--topic", "Aphid", "--search", "rose", "--size", "1600x900")
    root = etree.parse(file).getroot()
    assert (root.get("width"), root.get("height")) == ("1600", "900")
    assert not root.findall(".//s:image", SVG)
    expected = {garden.TITLE, "Aphid", "Möhre", "Rosemary", "eats · 2", "2 found for “rose”", AWKWARD}
    assert expected <= set(texts(file))
    assert (
        len(root.xpath("s:g[@id='lines']/s:path[contains(@d, 'C')][@stroke='#d55e00']", namespaces=SVG)) == 2
    )


def test_an_opened_branch_shows_its_trail_and_where_arcs_leave_it(path):
    shown = texts(export(path, "disc.svg", "--root", "pest", "--topic", "aphid", "--title", "Week 3"))
    assert shown[0] == "Week 3"
    assert shown[1].endswith("pest")
    assert "to plant" in shown
    assert "Rosemary" not in shown


def test_a_png_has_the_size_and_theme_asked_for_and_its_topic_in_front(path):
    file = export(path, "disc.PNG", "--size", "640x400", "--theme", "dark", "--topic", "slug", "--title", "")
    image = pixels(file.read_bytes())
    assert image.shape == (400, 640, 3)
    assert tuple(image[0, 0]) == channels(BACKGROUND["dark"])
    rows, columns = np.nonzero((image[:360] == channels(SELECTED_IN_DARK)).all(axis=2))
    assert abs(columns.mean() - 320) < 3
    assert rows.mean() > 240


def test_the_vector_disc_is_the_one_that_vtk_draws(course, monkeypatch):
    picture = laid_out(course, "Quicksort", search="tree", turn_degrees=40, size=(960, 600))
    drawn = png.encode(picture)
    monkeypatch.setattr(png.gl, "find", list)
    painted = png.encode(picture)
    assert painted != drawn
    assert differing(pixels(painted), pixels(drawn)) < 0.005


def test_a_png_needs_no_gl(path, tmp_path):
    command = [*IDISC, "export", path, "-o", tmp_path / "disc.png", "--size", "400x300"]
    done = subprocess.run(command, env=os.environ | without(tmp_path), capture_output=True, text=True)
    assert done.stderr == f"Wrote {tmp_path / 'disc.png'}.\n"
    image = pixels((tmp_path / "disc.png").read_bytes())
    assert differing(image, np.full_like(image, 245)) > 0.1


@pytest.mark.parametrize("size", [(1920, 1080), (600, 900), (200, 200), (3000, 200)])
def test_no_two_labels_overlap_at_any_size(course, size):
    assert_legible(laid_out(course, "Quicksort", "Heaps", search="tree", size=size))


def test_a_slide_names_all_twenty_partners_of_expat(real_data):
    queries = loading.load(real_data / "maps/xmltools-tm.xtm")
    picture = laid_out(queries, "expat")
    details = queries.topic(identify(queries, "expat", queries.presentation()))
    partners = {other["name"] for association in details["associations"] for other in association["others"]}
    assert len(partners) == 20
    assert partners <= {" ".join(label.lines) for label in picture.marks.labels}
    assert_legible(picture)


def test_a_topic_deep_in_a_large_map_is_revealed_and_no_association_is_left_out(tmp_path):
    plants = (
        garden.topic(f"p{n}", f"Plant {n}", "plant") + garden.eats("slug", f"p{n}") for n in range(1600)
    )
    (tmp_path / "field.xtm").write_text(garden.xtm("".join(plants)), encoding="utf-8")
    queries = loading.load(tmp_path / "field.xtm")
    assert "p777" in {node.id for node in laid_out(queries, "p777").content.drawing.nodes}
    hub = laid_out(queries, "p777", "slug", search="Plant 1234")
    assert hub.layout.details["arcs"] <= 64
    assert {("eats · 1,601",), ("Plant 777",), ("Plant 1234",)} <= {label.lines for label in hub.marks.labels}
    assert_legible(hub)


@pytest.mark.parametrize("suffix", [".svg", ".glb", ".wrl"])
def test_an_empty_map_gives_the_bare_handle(tmp_path, suffix):
    (tmp_path / "empty.xtm").write_text('<topicMap xmlns="http://www.topicmaps.org/xtm/" version="2.0"/>')
    assert export(tmp_path / "empty.xtm", "empty" + suffix).stat().st_size > 1000


@pytest.mark.parametrize(
    "words", [("مرحبا", "عالمي"), ("Cairo القاهرة", "Cairo الدوحات"), ("Ещё ∑", "Ёще ∏")]
)
def test_other_scripts_are_drawn_as_letters_within_their_measured_width(words):
    def drawn(text):
        font = Font(30, 600)
        label = Label(200, 30, 30 * fonts.width_em(text, 600, False), 30, (text,), (10,), font, "#000")
        image = Image.open(
            BytesIO(png.rasterised(svg.document((400, 60), (400, 60), Marks([], [label])), [label]))
        )
        left, _, right, _ = image.getbbox()
        assert label.width * 0.85 < right - left < label.width + 3
        return image.tobytes()

    # Boxes would look the same for words of one length.
    assert drawn(words[0]) != drawn(words[1])


def test_a_letter_that_no_font_has_is_reported(path, monkeypatch):
    monkeypatch.setattr(png.gl, "find", list)
    unassigned = "\U0001fffd"
    assert fonts.lacks(unassigned)
    queries = loading.load(path)
    (warning,) = pictures.write(queries, path.with_suffix(".png"), View(), size=(400, 300), title=unassigned)
    assert f"No installed font has {unassigned}" in warning


@pytest.mark.parametrize("suffix", [".gltf", ".glb"])
def test_another_reader_finds_each_topic_in_a_gltf(path, suffix, monkeypatch):
    monkeypatch.setattr(pictures.gltf, "_TEXTURE_SIDE", 512)
    scene = trimesh.load(export(path, "disc" + suffix, "--topic", "aphid"))
    assert {"Handle", "Aphid", "Möhre", AWKWARD, "Arcs: eats", "Names"} <= set(scene.geometry)
    assert scene.geometry["Handle"].extents[[0, 2]] == pytest.approx([2, 2], abs=0.01)
    x, _, z = scene.geometry["Aphid"].centroid
    assert degrees(atan2(x, z)) == pytest.approx(0, abs=1)
    assert scene.geometry["Aphid"].volume > 0
    assert (scene.geometry["Names"].face_normals[:, 1] > 0.99).all()
    assert scene.geometry["Names"].visual.material.baseColorTexture.size == (512, 512)


def test_another_reader_finds_the_disc_in_a_vrml_file(path):
    file = export(path, "disc.wrl", "--topic", "aphid")
    reader = vtkVRMLImporter()
    reader.SetFileName(str(file))
    assert reader.Update()
    shapes = [actor for actor in reader.GetRenderer().GetActors() if actor.GetMapper()]
    text = file.read_text(encoding="utf-8")
    assert text.startswith("#VRML V2.0 utf8\n")
    assert len(shapes) == text.count("IndexedFaceSet") > len(loading.load(path).layout()["segments"])
    assert shapes[0].GetBounds()[:2] == pytest.approx((-1, 1), abs=0.01)
    assert 'description "Say “hi” ∖ </text> & } ] #"' in text
    assert 'string [ "Möhre" ]' in text


def test_a_name_that_looks_like_code_is_only_text(tmp_path):
    names = ["`${globalThis.picture = 0}`", '"); throw 1; ("', "__proto__"]
    more = "".join(
        garden.topic(id_, name, "pest") for id_, name in zip(("a", "b", "__proto__"), names, strict=True)
    )
    (tmp_path / "garden.xtm").write_text(garden.xtm(more), encoding="utf-8")
    options = [word for name in names for word in ("--topic", name)]
    shown = texts(
        export(tmp_path / "garden.xtm", "disc.svg", *options, "--search", "proto", "--title", "a\x00\nb")
    )
    assert {*names, "a b", "1 found for “proto”"} <= set(shown)


def test_a_japanese_name_is_wrapped_to_fit_its_segment(tmp_path):
    name = "仮想記憶とページ置換アルゴリズムの基礎と応用"
    more = "".join(garden.topic(f"j{n}", name, "plant") for n in range(3))
    (tmp_path / "garden.xtm").write_text(garden.xtm(more), encoding="utf-8")
    labels = laid_out(loading.load(tmp_path / "garden.xtm")).marks.labels
    assert any(len(label.lines) > 1 and "".join(label.lines) == name for label in labels)


def test_crowded_partners_fan_out_until_all_are_named(tmp_path):
    herbs = [f"Herb number {n}" for n in range(14)]
    more = "".join(
        garden.topic(f"h{n}", name, "plant") + garden.eats("slug", f"h{n}") for n, name in enumerate(herbs)
    )
    more += "".join(garden.topic(f"w{n}", f"Weed {n}", "plant") for n in range(200))
    (tmp_path / "garden.xtm").write_text(garden.xtm(more), encoding="utf-8")
    picture = laid_out(loading.load(tmp_path / "garden.xtm"), "slug", turn_degrees=60)
    assert set(herbs) <= {" ".join(label.lines) for label in picture.marks.labels}
    assert_legible(picture)


def test_the_same_view_gives_the_same_file(path):
    files = [export(path, f"{number}.svg", "--topic", "aphid").read_bytes() for number in range(2)]
    assert all(one == other for one, other in combinations(files, 2))


@pytest.mark.parametrize(
    ("name", "options", "status", "message"),
    [
        ("old.svg", ["--topic", "Ros"], 1, "These come close: "),
        ("old.svg", ["--topic", "Slug"], 1, "Several topics are named “Slug”"),
        ("old.svg", ["--root", "(nettle"], 1, "has no topic with the id or name “(nettle”"),
        ("old.svg", ["--size", "big"], 2, "such as 1920x1080"),
        ("old.svg", ["--size", "90000x90000"], 2, "from 200 to 8192"),
        ("old.svg", ["--turn", "nan"], 2, "number of degrees"),
        ("old.svg", ["--by", "colour"], 2, "This map offers"),
        ("disc.jpg", [], 2, "but not .jpg"),
        ("nowhere/disc.svg", [], 1, "no such folder"),
    ],
)
def test_a_wrong_wish_is_explained_and_harms_nothing(path, name, options, status, message):
    (path.parent / "old.svg").write_text("kept")
    assert message in export(path, name, *options, status=status)
    assert (path.parent / "old.svg").read_text() == "kept"
    assert len(list(path.parent.iterdir())) == 2


def test_a_view_is_spelled_as_in_the_viewers_address():
    assert View().query() == ""
    assert (
        View("a&b", ("x", "ö"), "q r", turn_degrees=-90).query()
        == "?topic=x&topic=%C3%B6&q=q+r&root=a%26b&turn=270"
    )

"""Takes the manual's pictures of the viewer: `python -m scripts.make_doc_pictures [NAME...]`."""

import csv
import re
import secrets
import shutil
import sys
from collections.abc import Callable
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import Page, sync_playwright

from benchmarks.support.chromium import EXECUTABLE
from benchmarks.support.generated_logs import write_log
from benchmarks.support.servers import serving

ROOT = Path(__file__).parents[1]
EXAMPLE = ROOT / "server/idisc/example/algorithms"
_KEY = secrets.token_urlsafe()
_QUALITY = 80
_SETTLING_MS = 3000

# Seven levels deep, which is more than a disc shows. Each line is a parent and its children.
_LIFE = """\
Animals: Vertebrates, Arthropods, Molluscs
Plants: Mosses, Ferns, Seed plants
Fungi: Yeasts, Moulds, Mushrooms
Vertebrates: Fishes, Birds, Mammals
Arthropods: Insects, Spiders, Crabs
Seed plants: Conifers, Flowering plants
Flowering plants: Grasses, Roses, Orchids
Insects: Beetles, Flies, Bees
Birds: Owls, Ducks
Mammals: Rodents, Carnivores, Primates
Rodents: Mice, Squirrels
Carnivores: Cats, Dogs, Bears
Primates: Lemurs, Apes
Cats: Big cats, Small cats
Big cats: Lion, Tiger, Leopard, Jaguar
Small cats: Lynx, Puma, Wildcat
Dogs: Wolf, Foxes
Foxes: Red fox, Arctic fox, Fennec
Apes: Gibbons, Great apes
Great apes: Gorilla, Orangutan, Chimpanzee"""


def _deep_map(folder: Path) -> Path:
    families = {
        parent: children.split(", ") for parent, children in (line.split(": ") for line in _LIFE.split("\n"))
    }
    parents = {child: parent for parent, children in families.items() for child in children}
    path = folder / "life.csv"
    with path.open("w", newline="", encoding="utf-8") as file:
        rows = [(topic, parents.get(topic, "")) for topic in families | parents]
        csv.writer(file).writerows([("Living things",), ("Topic", "Parent"), *rows])
    return path


def _unmarked_course(folder: Path) -> Path:
    """The example without its bold terms, links and prerequisites, so that its concepts must be found."""
    for note in EXAMPLE.rglob("*.md"):
        text = note.read_text("utf-8")
        if note.name != "SUMMARY.md":
            text = re.sub(r"(?s)\A---\n.*?\n---\n", "", text)
            text = re.sub(r"\*\*|\[\[(?:[^\]|]*\|)?|\]\]|\[([^\[\]]*)\]\([^)]*\)", r"\1", text)
        copy = folder / "unmarked" / note.relative_to(EXAMPLE)
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_text(text, "utf-8")
    return folder / "unmarked"


def _point_at(page: Page, topic: str) -> None:
    place = page.locator("i-disc").evaluate("(disc, id) => disc.locate(id)", topic)
    page.mouse.move(place["x"], place["y"])


def _lock_alone(page: Page, topic: str | None) -> None:
    page.locator("i-disc").evaluate("(disc, id) => { disc.select(null); return disc.select(id) }", topic)


def _press(page: Page, button: str) -> None:
    page.get_by_role("button", name=button).click()
    page.mouse.move(0, 0)


def _make_progress(page: Page) -> None:
    for topic in ("foundations", "sequences.arrays", "sequences.linked-lists"):
        _lock_alone(page, topic)
        _press(page, "Mark as done")
    _lock_alone(page, None)


def _show_path(page: Page) -> None:
    _make_progress(page)
    _lock_alone(page, "graph-algorithms.shortest-paths")
    _press(page, "Path to this topic")


def _open_mammals(page: Page) -> None:
    _press(page, "Open branch")
    _lock_alone(page, None)


def _define_a_term(page: Page) -> None:
    page.frame_locator(".pane iframe").locator(".idisc-term").nth(1).click()


def _sign_in(page: Page) -> None:
    page.goto(f"{page.url.split('/maps/')[0]}/instructor#{_KEY}")
    page.wait_for_url(lambda url: "instructor" not in url)


def _upload(page: Page) -> None:
    _sign_in(page)
    with TemporaryDirectory() as scratch:
        course = shutil.copytree(EXAMPLE, Path(scratch) / "My course")
        (course / "guest lecture.ppt").touch()
        (course / "solutions.md").write_text("# Solutions\n", encoding="utf-8")
        page.get_by_label("Choose a folder").set_input_files(course)
        page.wait_for_selector("i-disc[ready]")
    page.get_by_role("button", name="Class", exact=True).click()
    page.mouse.move(0, 0)


def _watch_the_class(page: Page) -> None:
    address = page.url
    _sign_in(page)
    page.goto(address)
    page.get_by_role("combobox", name="Class").select_option(label="Simulated class")
    page.get_by_role("listbox", name="Students").wait_for()
    _point_at(page, "hashing.random-hashing")


def _drag_in_the_editor(page: Page) -> None:
    address = page.url
    _sign_in(page)
    page.goto(address)
    page.get_by_role("button", name="Edit", exact=True).click()
    page.get_by_role("treeitem").first.wait_for()
    _point_at(page, "trees.heaps")
    page.mouse.down()
    _point_at(page, "sorting.selection")
    page.mouse.up()
    page.mouse.move(0, 0)


def _open_a_class_link(page: Page) -> None:
    classes = page.url.split("?")[0].replace("/maps/", "/api/maps/") + "classes"
    made = page.request.post(
        classes, data={"name": "Algorithms, autumn term"}, headers={"Authorization": f"Bearer {_KEY}"}
    )
    page.goto(made.json()["link"])
    page.get_by_role("button", name="Join").wait_for()


def _upload_a_log(page: Page) -> None:
    address = page.url
    _sign_in(page)
    page.goto(address)
    lessons = re.findall(r"(?m)^ +[-*] \[(.*?)\]", (EXAMPLE / "SUMMARY.md").read_text("utf-8"))
    with TemporaryDirectory() as scratch:
        reply = page.request.post(
            address.replace("/maps/", "/api/maps/") + "classes/import",
            multipart={
                "file": {
                    "name": "a generated class.csv",
                    "mimeType": "text/csv",
                    "buffer": write_log(Path(scratch) / "log.csv", lessons, 120).read_bytes(),
                }
            },
            headers={"Authorization": f"Bearer {_KEY}"},
        )
    page.goto(f"{address}?class={reply.json()['id']}&paths=1")


def _select_a_group(page: Page) -> None:
    _upload_a_log(page)
    _press(page, "Group B")


def _brush(page: Page) -> None:
    _upload_a_log(page)
    _press(page, "Week by week")
    page.locator("[data-chart=weekly-lines]").get_by_role("application").focus()
    for key in ["ArrowRight"] * 6 + ["ArrowUp"] * 16 + ["Enter", "ArrowRight"]:
        page.keyboard.press(key)


# Each picture's address below maps/, and what a person does there.
_PICTURES: dict[str, tuple[str, Callable[[Page], None] | None]] = {
    "example": ("algorithms/?topic=trees.heaps", None),
    "rings": ("algorithms/", None),
    "hover": ("algorithms/", lambda page: _point_at(page, "trees.traversals")),
    "pinned": ("algorithms/?topic=hashing.hash-tables&topic=trees.search-trees", None),
    "compare": (
        "algorithms/?topic=hashing.hash-tables&topic=trees.search-trees",
        lambda page: page.get_by_role("button", name="Compare").click(),
    ),
    "search": ("algorithms/?q=heap", None),
    "folded": ("life/?turn=100", None),
    "branch": ("life/?topic=mammals", _open_mammals),
    "progress": ("algorithms/", _make_progress),
    "path": ("algorithms/", _show_path),
    "reading": ("algorithms/?topic=trees.heaps&read=1", _define_a_term),
    "joining": ("algorithms/", _open_a_class_link),
    "editor": ("algorithms/", _drag_in_the_editor),
    "class": ("algorithms/", _watch_the_class),
    "uploaded": ("algorithms/", _upload),
    "found": ("unmarked/?topic=trees.heaps", None),
    "paths": ("algorithms/", _select_a_group),
    "brush": ("algorithms/", _brush),
}


def _save(page: Page, name: str) -> None:
    # The panel and guidance are fetched after the first picture.
    page.wait_for_timeout(_SETTLING_MS)
    path = ROOT / "docs" / ("" if name == "example" else "pictures") / f"{name}.webp"
    path.parent.mkdir(exist_ok=True)
    Image.open(BytesIO(page.screenshot())).convert("RGB").save(path, quality=_QUALITY, method=6)
    print(f"{path.relative_to(ROOT)}: {path.stat().st_size // 1000} KB")


def main(names: list[str]) -> None:
    if unknown := set(names) - set(_PICTURES):
        sys.exit(f"There is no picture {', '.join(sorted(unknown))}. Choose from {', '.join(_PICTURES)}.")
    with (
        TemporaryDirectory() as scratch,
        serving(
            EXAMPLE,
            _deep_map(Path(scratch)),
            _unmarked_course(Path(scratch)),
            flags=["--uploads", str(Path(scratch) / "uploads"), "--simulate"],
            environment={"IDISC_KEY": _KEY},
        ) as server,
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=EXECUTABLE) as browser,
    ):
        for name in names or _PICTURES:
            address, act = _PICTURES[name]
            # A new page has a storage of its own, so no picture shows another's progress.
            with browser.new_page(viewport={"width": 1400, "height": 800}, reduced_motion="reduce") as page:
                page.goto(f"{server.url}maps/{address}")
                page.wait_for_selector("i-disc[ready]")
                if act:
                    act(page)
                _save(page, name)


if __name__ == "__main__":
    main(sys.argv[1:])

"""mdBook, GitBook and docsify, whose table of contents is a list in Markdown."""

from pathlib import Path
from urllib.parse import unquote

from topicmaps.courses.contents.entries import Contents, Entry, listed_page
from topicmaps.courses.contents.generators.settings import inside, load_table, text
from topicmaps.courses.contents.names import says_contents
from topicmaps.courses.folder import Folder
from topicmaps.courses.pages.prose import HEADINGS, Element, line_of, plain
from topicmaps.courses.readers.markdown.syntax import to_html
from topicmaps.courses.readers.registry import entries


def find(directory: Path, folder: Folder) -> Contents | None:
    _, settings = load_table(directory, folder, "book.toml", "book.json", ".gitbook.yaml", ".gitbook.yml")
    book = settings.get("book", settings)
    places = [
        inside(directory / name, folder) for name in (text(book, "src") or text(book, "root") or "src", "")
    ]
    # Where the file system ignores case, a chapter called summary.md answers to the name as well.
    lists = [
        path
        for place in places
        if place
        for path in entries(place)
        if path.name in ("SUMMARY.md", "_sidebar.md")
    ]
    if not lists or not folder.holds(lists[0]):
        return None
    contents = summary(lists[0], folder)
    contents.title = text(book, "title") or contents.title
    contents.language, contents.settings = text(book, "language"), settings
    contents.only_listed = (directory / "book.toml").is_file()
    if lists[0].name == "_sidebar.md":
        pages = (path for path in folder.declared if path.is_relative_to(contents.top))
        contents.published = {
            path: f"#/{path.relative_to(contents.top).with_suffix('').as_posix()}" for path in pages
        }
    return contents


def _is_own_name(heading: str) -> bool:
    return says_contents(heading) or heading.lower() == "summary"


def summary(file: Path, folder: Folder) -> Contents:
    def entry(element: Element) -> Entry:
        link = next(iter(element.xpath("self::a | a | p/a | strong/a | p/strong/a")), None)
        children = [entry(item) for item in element.xpath("ul/li | ol/li")]
        if link is None:
            return Entry(None, plain(element) or " ".join(map(plain, element.findall("p"))), children)
        name = unquote(link.get("href") or link.get("data-wiki") or "").partition("?id=")[0]
        return Entry(listed_page(name, file.parent, folder, file, line_of(link)), plain(link), children)

    contents = Contents(file.parent, [])
    part = contents.entries
    for index, block in enumerate(to_html(folder.text(file))):
        if index == 0 and block.tag in HEADINGS and _is_own_name(plain(block)):
            continue
        if index == 0 and block.tag == "h1":
            contents.title = plain(block)
        elif block.tag in HEADINGS:
            contents.entries.append(entry(block))
            part = contents.entries[-1].children
        elif block.tag == "hr":
            part = contents.entries
        elif block.tag == "p":
            contents.entries.extend(entry(link) for link in block.findall("a"))
        else:
            part.extend(entry(item) for item in block.findall("li"))
    return contents

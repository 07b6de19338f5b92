"""MkDocs courses of any size, whose notes have the sentences of the example, links, code and marked terms."""

import random
import re
import shutil
from pathlib import Path

from idisc.cli.serve import EXAMPLE

_NOTES_IN_A_CHAPTER = 20
_SECTIONS = 4
_SYLLABLES = [consonant + vowel for consonant in "bdfgklmnprstv" for vowel in "aeiou"]
_CODE = "```python\ndef {name}(items):\n    for item in sorted(items):\n        yield item * 2\n```"


def note_path(folder: Path, number: int) -> Path:
    return folder / "docs" / f"chapter-{number // _NOTES_IN_A_CHAPTER}" / f"note-{number}.md"


def write(folder: Path, notes: int) -> Path:
    chance, sentences = random.Random(0), _sentences()
    terms = [" ".join("".join(chance.choices(_SYLLABLES, k=3)) for _ in range(2)) for _ in range(notes)]

    def paragraph() -> str:
        return " ".join(chance.choices(sentences, k=4))

    navigation = ["site_name: Generated course", "nav:", "  - index.md"]
    for number, term in enumerate(terms):
        path = note_path(folder, number)
        blocks = [f"# Note {number} on {term}", f"{paragraph()} This is called a **{term}**."]
        for section in range(1, _SECTIONS + 1):
            other = chance.randrange(number + 1)
            link = note_path(folder, other).relative_to(folder / "docs").as_posix()
            blocks += [f"## Step {section} of {term}", paragraph()]
            blocks += [f"{paragraph()} It needs the [{terms[other]}](../{link})."]
        blocks += [_CODE.format(name=term.replace(" ", "_"))]
        blocks += ["\n".join(f"- {each}" for each in chance.choices(sentences, k=3))]
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("\n\n".join(blocks) + "\n", encoding="utf-8")
        if number % _NOTES_IN_A_CHAPTER == 0:
            navigation.append(f"  - Chapter {number // _NOTES_IN_A_CHAPTER}:")
        navigation.append(f"    - {path.relative_to(folder / 'docs').as_posix()}")
    (folder / "docs/index.md").write_text(f"# Generated course\n\n{paragraph()}\n", encoding="utf-8")
    (folder / "mkdocs.yml").write_text("\n".join(navigation) + "\n", encoding="utf-8")
    return folder


def as_mdbook(course: Path, folder: Path) -> Path:
    """The same notes in the same order, under mdBook's table of contents."""
    shutil.copytree(course / "docs", folder / "src")
    lines = ["# Summary", "", "[Generated course](index.md)", ""]
    for number in range(len(list(folder.glob("src/*/*.md")))):
        if number % _NOTES_IN_A_CHAPTER == 0:
            lines += ["", f"# Chapter {number // _NOTES_IN_A_CHAPTER}", ""]
        path = note_path(course, number)
        title = path.read_text("utf-8").partition("\n")[0].removeprefix("# ")
        lines.append(f"- [{title}]({path.relative_to(course / 'docs').as_posix()})")
    (folder / "src/SUMMARY.md").write_text("\n".join(lines) + "\n", encoding="utf-8")
    (folder / "book.toml").write_text('[book]\ntitle = "Generated course"\n', encoding="utf-8")
    return folder


def _sentences() -> list[str]:
    text = " ".join(" ".join(path.read_text("utf-8").split()) for path in sorted(EXAMPLE.rglob("*.md")))
    return re.findall(r"(?<=\. )[A-Z][a-z ,]{40,}\.", text)

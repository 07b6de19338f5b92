"""From a note as it is written to plain Markdown: templates, comments and includes, in that order."""

import re
from pathlib import Path

from topicmaps.courses.readers.markdown.chunks import chunk_options, switch
from topicmaps.courses.readers.markdown.directives import split_options
from topicmaps.courses.readers.markdown.preprocess.code import CODE_LINE, mask_code, masked, unmasked
from topicmaps.courses.readers.markdown.preprocess.comments import without_comments
from topicmaps.courses.readers.markdown.preprocess.decks import without_speaker_notes
from topicmaps.courses.readers.markdown.preprocess.includes import read_included, select, select_by_options
from topicmaps.courses.readers.markdown.preprocess.liquid import expand_liquid
from topicmaps.courses.readers.markdown.preprocess.mdx import expand_mdx
from topicmaps.courses.readers.markdown.preprocess.shortcodes import expand_shortcodes, within_code
from topicmaps.courses.readers.markdown.preprocess.tables import with_barred_tables
from topicmaps.courses.readers.markdown.source import BACKTICK, Source
from topicmaps.courses.readers.registry import MARKDOWN_SUFFIXES

_RAW_IN_CODE = re.compile(re.escape(masked("{%")) + r"-? *(end)?raw *-?" + re.escape(masked("%}")))
_INCLUDE = re.compile(
    r"(?<!\\)\{\{\s*#(?:rustdoc_include|include|playground)\s+(?P<mdbook>[^\s}]+)[^}\n]*\}\}"
    r"""|^[ \t]*-+8<-+ +["'](?P<mkdocs>[^"'\n]+)["']"""
    r"""|(?<!\{)\{\{[<%]\s*include\s+(?:file=)?"?(?P<quarto>[^\s">]+)[^}\n]*[>%]\}\}"""
    r"|^[ \t]*\{!\s*(?P<markdown>[^!\s]+)\s*!\}"
)
_INCLUDE_SIGNS = ("include", "playground", "-8<-", masked("-8<-"), "{!")
_SNIPPETS = re.compile(r"(?m)^([ \t]*)-+8<-+[ \t]*\n((?:.*\n)*?)[ \t]*-+8<-+[ \t]*$")
_FENCED_INCLUDE = re.compile(
    r"(?m)^(?P<indent>[ \t]*)(?P<fence>`{3,}|:{3,}) *(?:\{(?P<kind>include|literalinclude)\} *(?P<name>.+)"
    r"|\{r\b(?P<header>.*)\}[ \t]*)\n(?P<body>(?:.*\n)*?)[ \t]*(?P=fence)[ \t]*$"
)
_CHUNK_HEAD = re.compile(r"(?m)^([ \t>]*`{3,})(\{\w+[ ,].*\}[ \t]*$|\{[\w:-]+\} (?!.*```).*)")
_BRACKETED_LINES = re.compile(r"(?m)^([ \t]*)\\\[(\s(?:(?!\\[\[\]]|\n\n)(?s:.))+)\\\][ \t]*$")
_SWITCH = re.compile(r"`r +(?:if *\(([^`\n]*)\))?[^`\n]*?(<!--|-->|begin\{comment\}|end\{comment\})[^`\n]*`")
_FOR_ONE_FORMAT = re.compile(
    r"""`r if \((!?)(?:knitr:::?)?is_(html|latex)_output\(\)\) *(['"])\n((?:(?!\3)[^`\\]|\\.)*)\3`"""
)
_TEXT_REFERENCE = re.compile(r"(?m)^(\(ref:[\w/-]+\)) +(.+)$")


def preprocess(text: str, source: Source, chain: tuple[Path, ...] = ()) -> str:
    chain = chain or (source.path,)
    if "``{" in text:
        text = _CHUNK_HEAD.sub(lambda match: match[1] + match[2].replace("`", BACKTICK), text)
    if "`r " in text and "pandoc" in source.dialects:
        text = _SWITCH.sub(lambda match: _switched(match, source), text)
        text = _FOR_ONE_FORMAT.sub(_for_the_web, text)
    if "{%" in text or "{{" in text:
        # Jekyll fills in a page's code blocks as well, so authors do put their switches there.
        is_page = "jekyll" in source.dialects and bool(source.front)
        text = expand_liquid(mask_code(text, source, blocks=not is_page), source, chain)
        if "jekyll" in source.dialects:
            text = _RAW_IN_CODE.sub("", text)
    text = mask_code(text, source)
    if "deck" in source.dialects:
        text = without_speaker_notes(text, source)
    text = without_comments(text, source)
    if "{{<" in text or "{{%" in text:
        text = expand_shortcodes(text, source)
    if "mdbook" in source.dialects:
        # The book's own preprocessor would fill these in.
        text = re.sub(r"(?m)\{\{%\w[\w -]*\}\}|^(r\[[\w.-]+\]|\{\{ ?\w+(-\w+)+ ?\}\})$", "", text)
    if "mdx" in source.dialects:
        text = expand_mdx(text, source)
    text = _with_one_spelling(text, source)
    text = unmasked(_with_includes(text, source, chain))
    return within_code(text, source) if "{{" in text and source.dialects & {"hugo", "quarto"} else text


def _for_the_web(match: re.Match[str]) -> str:
    is_shown = bool(match[1]) != (match[2] == "html")
    return re.sub(r"""\\(['"\\])""", r"\1", match[4]) if is_shown else "\n" * match[4].count("\n")


def _switched(match: re.Match[str], source: Source) -> str:
    """R Markdown's way to hide solutions: R code that writes the marks of a comment around them."""
    line = match.string.count("\n", 0, match.start()) + 1
    if not switch({"if": match[1] or "true"}, "if", source, line, in_doubt=True):
        return ""
    return "<!--" if match[2] in ("<!--", "begin{comment}") else "-->"


def _with_one_spelling(text: str, source: Source) -> str:
    if "\\" in text:
        # Macros hold even where the block that defines them is hidden, which is where authors put them.
        source.macros.learn(text)
        text = _BRACKETED_LINES.sub(r"\1$$\2$$", _without_bare_definitions(text, source))
    if "pandoc" in source.dialects:
        text = with_barred_tables(text)
    if "===" in text:
        # Without scripts there are no tabs, so MkDocs' are shown as boxes, one below the other.
        text = re.sub(r'(?m)^( *)===[+!]* (?=".*" *$)', r"\1!!! tab ", text)
    if "{#eq" in text:
        text = re.sub(r"(?m)\$\$\s?[ \t]*\{#(eq-[\w:.-]+)\}[ \t]*$", r"$$ (\1)", text)
    if "(ref:" in text:
        captions = dict(_TEXT_REFERENCE.findall(text))
        text = re.sub(
            r"\(ref:[\w/-]+\)",
            lambda match: captions.get(match[0], "").replace('"', "”").replace("'", "’"),
            _TEXT_REFERENCE.sub("", text),
        )
    return text


def _without_bare_definitions(text: str, source: Source) -> str:
    """Pandoc takes a macro's definition outside any formula too."""
    if "pandoc" not in source.dialects:
        return text
    return re.sub(
        r"(?m)(?:^\\(?:(?:re)?newcommand|def|DeclareMathOperator)\b.*\n)+(?=\n)",
        lambda match: source.macros.learn(match[0]),
        text,
    )


def _may_include(text: str) -> bool:
    return any(map(text.__contains__, _INCLUDE_SIGNS))


def _with_includes(text: str, source: Source, chain: tuple[Path, ...]) -> str:
    def content(path: Path, text: str, indent: str, in_code: bool) -> str:
        if not in_code and path.suffix.lower() in (*MARKDOWN_SUFFIXES, ".txt", ".html"):
            text = preprocess(text, source, (*chain, path))
        # What has come in is not searched for includes again.
        return masked(text).replace("\n", "\n" + indent)

    def fenced(match: re.Match[str]) -> str:
        line, indent = text.count("\n", 0, match.start()) + 1, match["indent"]
        if not match["kind"]:
            if "child" not in match[0]:
                return match[0]
            options, _ = chunk_options(unmasked(match["header"]), unmasked(match["body"]))
            if "child" not in options:
                return match[0]
            written = str(options["child"])
            names = re.findall(r"""[^\s"'\[\](),][^"'\[\](),]*\.\w*md\b""", written)
            children = [each for name in names if (each := read_included(name, source, chain, line))]
            if not (switch(options, "eval", source, line) and switch(options, "include", source, line)):
                return ""
            if condition := re.match(r"if\s*\((.*?)\)\s*['\"c]", written):
                children = children[:1] if switch({"child": condition[1]}, "child", source, line) else []
            return "\n\n".join(indent + content(*child, indent, False) for child in children)
        options, _ = split_options(unmasked(match["body"]))
        found = read_included(match["name"].strip(), source, chain, line)
        if not found:
            return ""
        part, is_code = (
            select_by_options(found[1], options),
            match["kind"] != "include" or "literal" in options,
        )
        if is_code:
            part = f"``````{options.get('language') or found[0].suffix[1:]}\n{part.rstrip()}\n``````"
        return indent + content(found[0], part, indent, is_code)

    def within(line: str, number: int) -> str:
        written = unmasked(line)

        def included(match: re.Match[str]) -> str:
            name, _, part = match[match.lastgroup or 0].partition(":")
            in_code = CODE_LINE in line or match[0].strip() not in line
            is_own = match.lastgroup in source.dialects or (
                match.lastgroup == "quarto" and "hugo" in source.dialects
            )
            # Outside its generator's projects, an include that names no file is there to be read.
            may_be_shown = in_code and not (is_own and CODE_LINE in line)
            if part.startswith("//"):
                return f"<{name}:{part}>"
            found = read_included(name, source, chain, number, quiet=may_be_shown)
            if not found:
                return match[0] if may_be_shown else ""
            indent = written[: len(written) - len(written.lstrip())]
            return indent * match[0][0].isspace() + content(found[0], select(found[1], part), indent, in_code)

        return _INCLUDE.sub(included, written) if _INCLUDE.search(written) else line

    if "include}" in text or "child" in text:
        text = _FENCED_INCLUDE.sub(fenced, text)
    if "8<-" in text:
        text = _SNIPPETS.sub(
            lambda match: "\n".join(
                f'{match[1]}--8<-- "{name}"' for name in match[2].split() if name[0] != ";"
            ),
            text,
        )
    if not _may_include(text):
        return text
    return "\n".join(
        within(line, number) if _may_include(line) else line
        for number, line in enumerate(text.split("\n"), 1)
    )

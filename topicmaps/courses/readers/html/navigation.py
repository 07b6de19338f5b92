"""Takes a site's navigation, headers and footers off a page, and leaves what the page is about."""

import re

from topicmaps.courses.pages.prose import HEADINGS, Element

_MAIN = (
    "//*[@itemprop='articleBody']",
    "//main | //*[@role='main']",
    "//article",
    "//*[@id='content' or @id='main' or @id='main-content' or @id='maincontent' or @id='page-content']",
)
_ROLES = {"navigation", "banner", "contentinfo", "search", "menu", "menubar", "toolbar"}
_NAMED = re.compile(
    r"(?i)((site|page|main|top|bottom|left|right|side|global|book)[-_]?)?"
    r"(nav(bar|igation|links?|header|footer|panel)?|menu(bar)?|sidebar|breadcrumbs?|footer|masthead|banner|toc"
    r"|pagination|pager|crosslinks|prev-?next|cookie\w*)([-_](bar|wrapper|container|top|bottom|links?|area|panel))?"
    r"|headerlink|header-?anchor|anchorjs-link|skip(-?link|-to-\w+)|sr-only|visually-hidden"
    r"|sphinxsidebar|related|table-?of-?contents|jump|linenos|lineno|copybtn"
)
STEP = re.compile(
    r"(?i)\W*(next|prev(ious)?|back|home|up|top|(table of )?contents|index|suivante?|précédente?"
    r"|weiter|zurück|siguiente|anterior|далее|назад|次へ|前へ|下一[页章节]|上一[页章节])\b.{0,60}|\W{1,3}"
)


def content_of(body: Element) -> Element:
    """A new body."""
    for element in list(
        body.iter("script", "style", "noscript", "button", "select", "input", "dialog", "link")
    ):
        element.drop_tree()
    size = _size(body)
    for query in _MAIN:
        found = body.xpath(query)
        if len(found) == 1 and _size(found[0]) > size / 5:
            title = (
                []
                if found[0].find(".//h1") is not None
                else body.xpath("//h1[not(ancestor::nav or .//a[@href])]")[-1:]
            )
            body, size = body.makeelement("body"), _size(found[0])
            body.extend([*title, found[0]])
            for each in body:
                each.tail = None
            break
    for element in list(body.iterdescendants()):
        if _is_navigation(element, size):
            element.drop_tree()
    _flatten(body)
    return body


def _size(element: Element) -> int:
    return len("".join(element.text_content().split()))


def _is_navigation(element: Element, page_size: int) -> bool:
    if element.tag == "nav" or element.get("role") in _ROLES:
        return True
    if element.tag in ("header", "footer"):
        inner = next(element.iterancestors("article", "main", "section", "blockquote", "figure"), None)
        return inner is None and (element.tag == "footer" or not _titles_page(element))
    names = [*element.get("class", "").split(), element.get("id", "")]
    if element.tag not in (*HEADINGS, "section") and any(map(_NAMED.fullmatch, names)):
        links = sum(_size(each) for each in element.iter("a"))
        is_aside = "sidebar" in names and links < _size(element) / 3
        return not is_aside and (_size(element) < page_size / 2 or links > _size(element) / 2)
    if (
        element.tag in ("p", "div", "table", "center", "ul")
        and 0 < len(links_in := element.findall(".//a[@href]")) < 12
    ):
        text = " ".join(element.text_content().split())
        steps = [
            each
            for each in links_in
            if each.get("rel") in ("next", "prev") or STEP.fullmatch(each.text_content().strip())
        ]
        beside = _size(element) - sum(map(_size, links_in))
        bare = not element.xpath(".//h1 | .//h2 | .//h3 | .//pre") and len(text) < 250
        return bare and (
            (len(steps) * 2 >= len(links_in) and beside < 12)
            or bool(re.match(r"(?i)(you are here|next|previous|prev) ?:", text))
        )
    return False


def _titles_page(header: Element) -> bool:
    """Else it names the site."""
    own = header.findall(".//h1")
    return (
        bool(own)
        and len(header.xpath("ancestor::body//h1")) == len(own)
        and own[0].find(".//a[@href]") is None
    )


def _flatten(body: Element) -> None:
    """A heading in a table that only lays out the page is a section all the same."""
    for table in list(body.iter("table")):
        if table.find(".//th") is None and table.xpath(".//h1 | .//h2 | .//h3"):
            for part in (table, *table.xpath("tbody | tr | tbody/tr | tr/td | tbody/tr/td")):
                part.tag = "div"
    for heading in body.iter(*HEADINGS):
        # Generators put the number and the words side by side, and leave the gap to the stylesheet.
        for span in heading.iterchildren("span"):
            if not span.tail and span.getnext() is not None and re.fullmatch(r"[\d.]+", span.text or ""):
                span.tail = " "
        for link in heading.findall(".//a[@href]"):
            if link.text_content().strip() in ("¶", "#", "§", "🔗"):
                link.drop_tree()

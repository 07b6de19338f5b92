"""Small PDFs and PowerPoint decks."""

import io

from lxml import etree
from pptx import Presentation
from pypdf import PdfWriter
from pypdf.generic import DecodedStreamObject, DictionaryObject, NameObject

PROSE = "Light travels in straight lines until it meets something, and then it bends"


def pdf(pages, bookmarks=(), size=(595, 842), password=None, title=None):
    """Each page is a list of lines, each with its type size and perhaps its distance from the top."""
    writer = PdfWriter()
    fonts = DictionaryObject()
    for key, name in (("/F", "/Helvetica"), ("/B", "/Helvetica-Bold")):
        font = {"/Subtype": "/Type1", "/BaseFont": name, "/Encoding": "/WinAnsiEncoding"}
        fonts[NameObject(key)] = DictionaryObject({NameObject(at): NameObject(to) for at, to in font.items()})
    for lines in pages:
        page = writer.add_blank_page(*size)
        page[NameObject("/Resources")] = DictionaryObject({NameObject("/Font"): fonts})
        stream = DecodedStreamObject()
        drawn = [
            f"BT /F {points} Tf 50 {size[1] - (top[0] if top else 60 * row)} Td ({text}) Tj ET"
            for row, (points, text, *top) in enumerate(lines, 1)
        ]
        stream.set_data("\n".join(drawn).encode("cp1252", "replace"))
        page.replace_contents(stream)
    added = {}
    for name, page, parent in bookmarks:
        added[name] = writer.add_outline_item(title=name, page_number=page, parent=added.get(parent))
    if title:
        writer.add_metadata({"/Title": title})
    if password:
        writer.encrypt(password)
    file = io.BytesIO()
    writer.write(file)
    return file.getvalue()


def deck(slides, sections=()):
    """Each slide is a layout's index, a title and a text."""
    presentation = Presentation()
    for layout, title, text in slides:
        slide = presentation.slides.add_slide(presentation.slide_layouts[layout])
        slide.shapes.title.text, slide.placeholders[1].text = title, text
        slide.notes_slide.notes_text_frame.text = "Private"
        if title == "Hidden":
            slide.element.set("show", "0")
    ids = [slide.slide_id for slide in presentation.slides]
    listed = "".join(
        f'<section name="{name}"><sldIdLst>'
        + "".join(f'<sldId id="{ids[at]}"/>' for at in indexes)
        + "</sldIdLst></section>"
        for name, indexes in sections
    )
    namespace = "http://schemas.microsoft.com/office/powerpoint/2010/main"
    presentation.element.append(etree.fromstring(f'<sectionLst xmlns="{namespace}">{listed}</sectionLst>'))
    file = io.BytesIO()
    presentation.save(file)
    return file.getvalue()

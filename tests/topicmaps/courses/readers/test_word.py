import base64

import pytest

from topicmaps.errors import TopicMapError

W = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
ODF = " ".join(
    f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for prefix, name in {
        **{name: name for name in ("office", "text", "style")},
        **{"draw": "drawing", "fo": "xsl-fo-compatible"},
    }.items()
)
PICTURE = base64.b64decode("R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw==")
BODY = "Light is bent where it passes from one clear thing into another, and the more so the denser that is."


def run(text, look=""):
    return f'<w:r><w:rPr>{look}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def paragraph(text, style="", look="", settings=""):
    named = f'<w:pStyle w:val="{style}"/>' if style else ""
    return f"<w:p><w:pPr>{named}{settings}</w:pPr>{text if text.startswith('<') else run(text, look)}</w:p>"


def style(key, name, settings=""):
    return f'<w:style w:type="paragraph" w:styleId="{key}"><w:name w:val="{name}"/>{settings}</w:style>'


def relations(*pairs):
    rows = "".join(
        f'<Relationship Id="{kind}" Type="{RELATIONS}/{kind}" Target="{to}"/>' for kind, to in pairs
    )
    namespace = RELATIONS.replace("officeDocument", "package")
    return f'<Relationships xmlns="{namespace}">{rows}</Relationships>'


@pytest.fixture
def docx(zipped):
    return lambda *blocks, styles="": zipped(
        {
            "_rels/.rels": relations(("officeDocument", "word/document.xml")),
            "word/_rels/document.xml.rels": relations(("image", "media/a.gif")),
            "word/media/a.gif": PICTURE,
            "word/document.xml": f'<w:document {W} xmlns:r="{RELATIONS}" '
            'xmlns:v="urn:schemas-microsoft-com:vml" '
            'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math">'
            f"<w:body>{''.join(blocks)}</w:body></w:document>",
            "word/styles.xml": f"<w:styles {W}>{style('H1', 'heading 1')}{styles}</w:styles>",
        }
    )


def test_a_word_file_with_one_heading_is_a_unit_of_that_name(build, docx):
    built = build({"a.docx": docx(paragraph("Lenses", "H1"), paragraph("Lenses bend light."))}, "a.docx")
    assert built.tree() == ["Lenses"]
    assert built.excerpt("Lenses") == "Lenses bend light."


def test_localised_styles_and_outline_levels_make_headings_and_the_contents_do_not(build, docx):
    styles = style("T", "Titel") + style("U", "Überschrift 1") + style("V", "toc 1")
    blocks = [paragraph("Optik", "T"), paragraph("Inhalt", "U"), paragraph("Linsen 3", "V")]
    blocks += [paragraph("Linsen", "U"), paragraph("Dünne Linsen", settings='<w:outlineLvl w:val="1"/>')]
    built = build(
        {"a.docx": docx(*blocks, paragraph("Spiegel", "U"), paragraph(BODY), styles=styles)}, "a.docx"
    )
    assert (built.title, built.tree()) == ("Optik", [("Linsen", ["Dünne Linsen"]), "Spiegel"])
    assert "Linsen 3" not in built.page("a.html").text_content()


def test_without_styles_size_bold_type_and_numbers_make_headings(build, docx):
    blocks = [paragraph("Optics", look='<w:sz w:val="40"/>')]
    for heading in ("1. Lenses", "1.1 Thin lenses", "Figure 1 A lens", "2. Mirrors"):
        blocks += [paragraph(heading, look="<w:b/>"), paragraph(BODY)]
    built = build({"a.docx": docx(*blocks)}, "a.docx")
    assert (built.title, built.tree()) == ("Optics", [("1. Lenses", ["1.1 Thin lenses"]), "2. Mirrors"])


def test_what_word_hides_stays_out_with_the_file_that_holds_it(build, docx):
    deleted = '<w:del w:id="1" w:author="a"><w:r><w:delText>SECRET</w:delText></w:r></w:del>'
    data = docx(
        paragraph("Lenses", "H1"),
        paragraph(
            run("Shown") + run("SECRET", "<w:vanish/>") + deleted + run(" text.", '<w:vanish w:val="0"/>')
        ),
        paragraph("SECRET", "Key"),
        paragraph("SECRET", look='<w:color w:val="FFFFFF"/>'),
        styles=style("Base", "Base", "<w:rPr><w:vanish/></w:rPr>")
        + style("Key", "Key", '<w:basedOn w:val="Base"/>'),
    )
    built = build({"a.docx": data, "b.md": "# Mirrors\n\nSee [the handout](a.docx)."})
    assert built.excerpt("Lenses") == "Shown text."
    assert b"SECRET" not in built.files["a.html"]
    assert not [name for name in built.files if name.endswith(".docx")]
    assert ["White text" in each for each in built.warnings] == [True]


def test_pictures_equations_tables_and_index_entries_are_kept(build, docx):
    field = '<w:r><w:fldChar w:fldCharType="{}"/></w:r>'.format
    entry = (
        field("begin") + '<w:r><w:rPr><w:vanish/></w:rPr><w:instrText> XE "focal length" </w:instrText></w:r>'
    )
    cell = "<w:tc>{}</w:tc>".format
    data = docx(
        paragraph("Lenses", "H1"),
        paragraph(run("It has a focal length.") + entry + field("end")),
        paragraph("<m:oMath><m:r><m:t>f=2</m:t></m:r></m:oMath>"),
        paragraph('<w:r><w:pict><v:shape><v:imagedata r:id="image"/></v:shape></w:pict></w:r>'),
        (
            f"<w:tbl><w:tblGrid><w:gridCol/><w:gridCol/></w:tblGrid>"
            f"<w:tr>{cell(paragraph('Glass')) * 2}</w:tr></w:tbl>"
        ),
    )
    built = build({"a.docx": data}, "a.docx")
    page = built.page("a.html")
    assert built.terms == ["focal length"]
    assert [len(page.findall(f".//{tag}")) for tag in ("math", "img", "table")] == [1, 1, 1]
    assert PICTURE in built.files.values()
    assert not built.dead_links()


def test_an_opendocument_text_has_its_headings_and_index_and_nothing_hidden(build, zipped):
    content = f"""<office:document-content {ODF}><office:automatic-styles>
      <style:style style:name="Off" style:family="text"><style:text-properties text:display="none"/>
      </style:style>
      </office:automatic-styles><office:body><office:text>
      <text:tracked-changes><text:changed-region><text:deletion><text:p>SECRET</text:p></text:deletion>
      </text:changed-region></text:tracked-changes>
      <text:list><text:list-item><text:h text:outline-level="1">Lenses</text:h></text:list-item></text:list>
      <text:p>Light <text:span text:style-name="Off">SECRET</text:span>meets at the <office:annotation>
      <text:p>SECRET</text:p></office:annotation>
      <text:alphabetical-index-mark text:string-value="focus"/>focus.</text:p>
      <text:section text:display="none"><text:h>SECRET</text:h></text:section>
      <text:h text:outline-level="1">Mirrors</text:h>
      <text:p><draw:frame><draw:text-box><text:p>In a box.</text:p></draw:text-box></draw:frame></text:p>
      </office:text></office:body></office:document-content>"""
    data = zipped({"content.xml": content, "styles.xml": f"<office:document-styles {ODF}/>"})
    built = build({"optics.odt": data}, "optics.odt")
    assert built.tree() == [("Lenses", ["focus"]), "Mirrors"]
    assert (built.excerpt("Lenses"), built.excerpt("Mirrors")) == ("Light meets at the focus.", "In a box.")
    assert b"SECRET" not in built.files["optics.html"]


def test_rtf_is_read_without_hidden_and_deleted_text(build):
    text = (
        r"{\rtf1\ansi {\b 1. Lenses}\par Shown{\v SECRET}{\deleted SECRET}.\par {\b 2. Mirrors}\par Too.\par}"
    )
    built = build({"a.rtf": text}, "a.rtf")
    assert (built.tree(), built.excerpt("1. Lenses")) == (["1. Lenses", "2. Mirrors"], "Shown.")


def test_a_file_that_is_no_document_is_refused_with_a_remedy(build, zipped):
    with pytest.raises(TopicMapError, match="save it as Word Document"):
        build({"a.docx": zipped({"other.txt": "x"})}, "a.docx")


def test_lines_in_a_typewriter_font_are_one_block_of_code(build, docx):
    lines = [paragraph(line, look='<w:rFonts w:ascii="Courier New"/>') for line in ("if a:", "  b()")]
    built = build({"a.docx": docx(paragraph("Lenses", "H1"), *lines)}, "a.docx")
    assert built.page("a.html").find(".//pre").text_content() == "if a:\n  b()"

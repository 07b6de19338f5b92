import io

import pytest
import xlsxwriter

from topicmaps import TopicMapError, psi
from topicmaps.courses.folder import Folder
from topicmaps.courses.readers.table import has_topic_column

ROWS = [
    ["Topic", "Parent", "Requires", "Related", "Link", "Description"],
    ["Größen", "", "", "", "", "Of all sorts."],
    ["Vectors", "größen", "", "2048", "https://example.org/v w", ""],
    ["2048", "Größen", "Vectors", "", "", ""],
]


def joined(rows, delimiter=","):
    return "\r\n".join(delimiter.join(row) for row in rows)


def workbook(rows):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"strings_to_numbers": True, "strings_to_urls": False}) as book:
        book.add_worksheet("Read me").write(0, 0, "Fill in the next sheet.")
        sheet = book.add_worksheet()
        for index, row in enumerate(rows):
            sheet.write_row(index + 2, 1, row)
    return file.getvalue()


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("t.csv", joined(ROWS)),
        ("t.tsv", joined(ROWS, "\t")),
        ("t.csv", joined(ROWS, ";").encode("cp1252")),
        ("t.csv", joined(ROWS, "\t").encode("utf-16")),
        ("t.csv", ("sep=;\n" + joined(ROWS, ";")).encode("utf-8-sig")),
        (
            "t.csv",
            joined([[f" {cell.upper()} " for cell in ROWS[0][::-1]], *(row[::-1] for row in ROWS[1:])]),
        ),
        ("t.csv", joined([["Physics, by topic"], [], ROWS[0], [""] * 6, *ROWS[1:], ROWS[0], []], ";")),
        ("t.xlsx", workbook(ROWS)),
    ],
    ids=["plain", "tabs", "legacy", "UTF-16", "sep line", "other order", "title and gaps", "workbook"],
)
def test_every_way_of_saving_a_table_gives_the_same_course(build, name, content):
    course = build({name: content}, name)
    assert course.tree() == [("Größen", ["Vectors", "2048"])]
    assert (course.requires, course.references) == ({("2048", "Vectors")}, {("Vectors", "2048")})
    assert (course.link("Vectors"), course.excerpt("Größen")) == (
        "https://example.org/v%20w",
        "Of all sorts.",
    )
    assert [each for each in course.warnings if "UTF-8" not in each] == []


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1251", ["Линейная алгебра", "Теория вероятностей", "Математический анализ"]),
        ("cp1250", ["Całki i różniczki", "Ciągi liczbowe", "Układy równań", "Własności przekształceń"]),
        ("gb18030", ["Data structures and algorithms", "数据结构与算法 孔海茧阀"]),
        ("cp949", ["Data structures and algorithms", "자료 구조와 알고리즘"]),
        ("cp932", ["線形代数の基礎", "確率とその応用", "データの分析"]),
        ("cp1252", ["Élève’s café", "Años – niño"]),
    ],
)
def test_a_legacy_encoding_is_recognised_and_named(build, encoding, names):
    course = build({"t.csv": "\n".join(["Topic", *names]).encode(encoding)}, "t.csv")
    assert course.tree() == names
    assert encoding in course.warnings[0]


def test_an_unknown_reference_is_reported_with_its_row_and_the_nearest_name(build):
    course = build({"t.csv": "Algebra 101\n\nTopic,Requires\nMatrices,\nRank,Matrixes\n"}, "t.csv")
    [warning] = course.map.warnings
    assert (course.title, course.tree(), warning.line) == ("Algebra 101", ["Matrices", "Rank"], 5)
    assert "Row 5" in warning.message and '"Matrixes"' in warning.message and '"Matrices"' in warning.message


def test_a_name_may_hold_the_separator(build):
    course = build(
        {"t.csv": 'Topic,Requires\n"Sets, maps",\nA,\nB,"Sets, maps, A"\nC,"A; B|Sets, maps"'}, "t.csv"
    )
    assert course.requires == {("B", "Sets, maps"), ("B", "A"), ("C", "A"), ("C", "B"), ("C", "Sets, maps")}


def test_namesakes_under_different_parents_are_distinct_and_repeats_are_merged(build):
    course = build({"t.csv": "Topic,Parent\nA,\nLab,A\nB,\nLab,B\nlab,B\n"}, "t.csv")
    assert course.tree() == [("A", ["Lab"]), ("B", ["Lab"])]
    assert [warning.line for warning in course.map.warnings] == [6]


def test_a_cycle_of_parents_is_reported_and_loses_no_topic(build):
    course = build({"t.csv": "Topic,Parent\nA,B\nB,A\nC,C\n"}, "t.csv")
    assert (course.tree(), len(course.warnings)) == ([("B", ["A"]), "C"], 2)


def test_a_parent_that_several_rows_name_is_supplied(build):
    course = build({"t.csv": "Topic,Parent\nA,Week 1\nB,Week 1\n"}, "t.csv")
    assert (course.tree(), len(course.warnings)) == ([("Week 1", ["A", "B"])], 1)


def test_a_link_is_a_web_address_or_a_file_beside_the_table(build, folder):
    (folder.parent / "secret.pdf").write_text("x")
    table = "Topic,Link\nA,a b.pdf#page=2\nB,../secret.pdf\nC,javascript:alert(1)\n"
    course = build({"t.csv": table, "a b.pdf": "x"}, "t.csv")
    assert (course.link("A"), list(course.files)) == ("a%20b.pdf#page=2", ["a b.pdf"])
    assert course.values("B", psi.MATERIAL) == course.values("C", psi.MATERIAL) == []
    assert len(course.warnings) == 2


def test_an_alphabetical_list_is_no_teaching_order(build):
    rows = "".join(f"{letter},z\n" for letter in "abcdefghijklmno")
    assert build({"t.csv": f"Topic,Requires\n{rows}z,"}, "t.csv").values("a", psi.POSITION) == []
    assert build({"t.csv": f"Topic,Requires\nz,\n{rows}"}, "t.csv").values("a", psi.POSITION) == ["2"]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("t.csv", "a,b\n1,2", 'No column is headed "Topic"'),
        ("t.csv", "", "empty"),
        ("t.csv", "Topic,Parent\n", "no topics"),
        ("t.csv", 'Topic,Description\nA,"open\nB,x\nC,y\n', r"t\.csv:2: A quotation mark"),
        ("t.xlsx", "not a workbook", "cannot be read as a workbook"),
    ],
)
def test_an_unusable_table_is_refused_with_a_remedy(build, name, content, message):
    with pytest.raises(TopicMapError, match=message):
        build({name: content}, name)


def test_a_stray_byte_does_not_garble_the_rest(build):
    course = build({"t.csv": "Exported: 2021-03-04\nTopic\nGrößen\nMaße\n".encode() + b"Caf\xe9"}, "t.csv")
    assert (course.title, course.tree()) == ("T", ["Größen", "Maße", "Café"])
    assert [warning.line for warning in course.map.warnings] == [5]


def test_a_workbook_gives_the_addresses_behind_its_cells_and_no_hidden_sheet(build):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet, old = book.add_worksheet(), book.add_worksheet()
        sheet.write_row("B2", ["Topic", "Link"])
        sheet.write_column("B3", ["Rays", "Waves", "Slits"])
        sheet.write_url("C3", "https://example.org/rays#lens", string="Video")
        sheet.write_formula("C4", '=HYPERLINK("https://example.org/waves","Notes")', None, "Notes")
        sheet.write_url("C5", "external:slides/week 1.pdf", string="Slides")
        sheet.write_url("B6", "https://example.org/colour", string="Colour")
        old.write_row("A1", ROWS[0])
        old.write("A2", "Last year")
        old.hide()
    course = build({"t.xlsx": file.getvalue(), "slides/week 1.pdf": "%PDF"}, "t.xlsx")
    assert {name: course.link(name) for name in course.tree()} == {
        "Rays": "https://example.org/rays#lens",
        "Waves": "https://example.org/waves",
        "Slits": "slides/week%201.pdf",
        "Colour": "https://example.org/colour",
    }
    assert course.warnings == []


def test_a_closing_code_fence_ends_the_table(build):
    course = build({"t.csv": "```csv\nTopic,Parent\nRays,\nLenses,Rays\n```\n"}, "t.csv")
    assert (course.tree(), course.warnings) == ([("Rays", ["Lenses"])], [])
    course = build({"t.csv": "```\nTopic\nRays\n```\nThat is all.\n"}, "t.csv")
    assert (course.tree(), "code fence" in course.warnings[0]) == (["Rays"], True)


def test_a_long_quoted_cell_is_a_cell(build):
    course = build({"t.csv": 'Topic,Description\nRays,"' + "a, b\n" * 40_000 + '"\nLenses,\n'}, "t.csv")
    assert course.tree() == ["Rays", "Lenses"]


def test_a_cycle_is_found_at_the_end_of_a_long_chain_of_parents(build):
    rows = "".join(f"T{at},T{(at - 1) % 1500}\n" for at in range(1500))
    course = build({"t.csv": f"Topic,Parent\n{rows}"}, "t.csv")
    assert (len(course.parents), ["cycle" in each for each in course.warnings]) == (1499, [True])


def test_a_far_off_cell_is_named_before_the_sheet_is_loaded(build, zipped):
    cells = '<row><c r="A1"><v>1</v></c><c r="ZZZ1"/></row><row><c r="XF900000"><v>1</v></c></row>'
    xlsx = {
        "xl/workbook.xml": '<workbook xmlns:r="urn:r"><sheets><sheet name="S" r:id="a"/></sheets></workbook>',
        "xl/_rels/workbook.xml.rels": '<r><Relationship Id="a" Target="s.xml"/></r>',
        "xl/s.xml": f"<worksheet><sheetData>{cells}</sheetData></worksheet>",
    }
    ods = """<table xmlns="urn:oasis:names:tc:opendocument:xmlns:table:1.0" t:name="S"
        xmlns:t="urn:oasis:names:tc:opendocument:xmlns:table:1.0"><table-row t:number-rows-repeated="899999"/>
        <table-row><table-cell t:number-columns-repeated="629"/><table-cell><p/></table-cell></table-row>
        </table>"""
    for name, files in (("t.xlsx", xlsx), ("t.ods", {"content.xml": ods})):
        with pytest.raises(TopicMapError, match='"S" reaches as far as the cell XF900000'):
            build({name: zipped(files)}, name)


def test_only_a_topic_column_marks_a_table_as_a_map(write):
    files = {"a.csv": 'Optics\n"Topic";Parent\n', "b.csv": "Name,Grade\nAnn,1\n", "c.xlsx": "damaged"}
    folder = Folder(write(files))
    assert [name for name in files if has_topic_column(folder.root / name, folder)] == ["a.csv"]
    assert (folder.warnings, folder.used) == ([], set())

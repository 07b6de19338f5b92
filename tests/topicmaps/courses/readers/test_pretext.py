XI = 'xmlns:xi="http://www.w3.org/2001/XInclude"'
EXERCISE = (
    "<exercise><statement><p>Ask.</p></statement><hint><p>Try.</p></hint><solution>"
    "<p>SECRET</p></solution></exercise>"
)


def project(book, publication=None, **files):
    main = (
        f"<pretext {XI}><docinfo><macros>\\newcommand{{\\F}}{{\\phi}}</macros></docinfo><book>"
        f"<title>Optics</title>{book}</book></pretext>"
    )
    stated = (
        {"publication/publication.ptx": f"<publication>{publication}</publication>"} if publication else {}
    )
    others = {f"source/{name}.ptx": text for name, text in files.items()}
    return {"project.ptx": '<project ptx-version="2"/>', "source/main.ptx": main, **stated, **others}


def chapter(title, inside):
    return f'<chapter xml:id="{title.lower()}"><title>{title}</title>{inside}</chapter>'


def everything(built):
    return b"".join(each for each in built.files.values() if isinstance(each, bytes)).decode()


def test_the_chapters_are_the_course_and_the_errata_are_not(build):
    files = project(chapter("Lenses", "<p>A <term>lens</term> bends light.</p>"))
    built = build({**files, "README.md": "# About\n\nText.", "errata.md": "# Errata\n\nA typo."})
    assert (built.title, built.tree()) == ("Optics", [("Lenses", ["lens"])])


def test_included_divisions_keep_their_labels_references_index_and_macros(build):
    thin = (
        '<section xml:id="thin"><title>Thin</title><theorem xml:id="law"><p><idx>power</idx>'
        "<m>\\F</m></p></theorem></section>"
    )
    mirrors = chapter(
        "Mirrors", '<p>By <xref ref="law"/>.</p><image source="a"/><program><code>x = 1</code></program>'
    )
    book = (
        f'<part><title>Rays</title><xi:include href="lenses.ptx"/>{mirrors}</part><backmatter>'
        f"<index><index-list/></index></backmatter>"
    )
    built = build({**project(book, lenses=chapter("Lenses", thin)), "assets/a.png": b"png"})
    assert built.tree() == [("Rays", [("Lenses", [("Thin", ["power"])]), "Mirrors"])]
    assert (built.excerpt("Mirrors"), built.references) == ("By Theorem 1.1.1.", {("Mirrors", "Thin")})
    assert "thin" in built.ids
    assert "ϕ" in built.page("main/thin.html").text_content()
    assert [len(built.page("main/mirrors.html").findall(f".//{tag}")) for tag in ("img", "pre")] == [1, 1]
    assert (built.dead_links(), built.warnings) == (set(), [])


def test_the_publication_file_decides_on_solutions_and_components(build):
    inside = f"""<p component="web">Shown.</p><p component="print">SECRET</p><commentary>
      <p>SECRET</p></commentary>
        <!-- SECRET -->{EXERCISE.replace("SECRET", "Inline.")}<exercises>{EXERCISE}</exercises>"""
    publication = (
        '<source><version include="web"/></source><common><exercise-divisional solution="no"/></common>'
    )
    built = build(project(chapter("Lenses", inside), publication))
    assert "SECRET" not in everything(built)
    assert all(words in everything(built) for words in ("Shown.", "Inline.", "Try."))
    assert not built.warnings


def test_without_a_publication_file_solutions_stay_out_with_a_warning(build):
    inside = (
        f'{EXERCISE}<p component="instructor">SECRET</p><example><solution><p>Worked.</p>'
        f"</solution></example>"
    )
    built = build({"book.xml": f"<mathbook><book>{chapter('Lenses', inside)}</book></mathbook>"}, "book.xml")
    assert "SECRET" not in everything(built)
    assert "Worked." in everything(built)
    assert "No publication file says" in built.warnings[0]


def test_an_include_that_is_outside_broken_or_circular_costs_that_file_only(build):
    includes = "".join(f'<xi:include href="{name}.ptx"/>' for name in ("../../outside", "broken", "main"))
    files = project(includes + chapter("Lenses", "<p>Text.</p>"), broken="<chapter>\n<p></chapter>")
    built = build({**files, "../outside.ptx": chapter("SECRET", "")})
    assert (built.tree(), len(built.warnings)) == (["Lenses"], 3)
    assert [each.line for each in built.map.warnings if "well-formed" in each.message] == [2]


def test_the_target_that_is_read_is_the_main_text_for_students(build):
    names = ("instructor", "syllabus", "main")
    targets = "".join(f'<target format="html" source="{name}.ptx"/>' for name in names)
    other = f"<pretext><book>{chapter('Other', '<p>Text.</p>')}</book></pretext>"
    files = project(chapter("Lenses", "<p>Text.</p>"), instructor=other, syllabus=other)
    assert build({**files, "project.ptx": f'<project ptx-version="2">{targets}</project>'}).tree() == [
        "Lenses"
    ]


def test_an_edition_that_is_named_for_students_comes_before_the_others(build):
    targets = '<target name="web" format="html" source="all.ptx"/><target name="student" format="html"/>'
    other = f"<pretext><book>{chapter('Guide', '<p>Text.</p>')}</book></pretext>"
    files = project(chapter("Lenses", "<p>Text.</p>"), all=other)
    files["project.ptx"] = f'<project ptx-version="2">{targets}</project>'
    assert build(files).tree() == ["Lenses"]

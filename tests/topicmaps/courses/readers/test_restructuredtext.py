import pytest


def note(title, text=""):
    return f"{title}\n{'=' * len(title)}\n\n{text}\n"


def everything(built):
    return b"".join(each for each in built.files.values() if isinstance(each, bytes)).decode()


def test_the_toctree_is_the_course_and_the_readme_is_not(build):
    files = {
        "README.md": "# About\n\nText.",
        "conf.py": 'project = "Optics"\nraise SystemExit',
        "lenses.rst": note("Lenses", "They bend."),
    }
    built = build({**files, "index.rst": note("Welcome", ".. toctree::\n\n   lenses")})
    assert (built.title, built.tree(), built.warnings) == ("Optics", ["Lenses"], [])


def test_toctrees_nest_with_captions_patterns_titles_and_other_kinds_of_note(build):
    index = (
        ".. toctree::\n   :caption: Rays\n   :hidden:\n\n   Glass <lenses/index>\n\n"
        ".. toctree::\n   :caption: Waves\n   :glob:\n\n   wave*"
    )
    built = build(
        {
            "source/conf.py": (
                'print "old"\nmaster_doc = "start"\nlanguage = "de"\nexclude_patterns = ["*3.rst"]'
            ),
            "source/start.rst": note("Optics", index),
            "source/lenses/index.md": "# Lenses\n\n```{toctree}\n:maxdepth: 1\n\nthin\n```\n",
            "source/lenses/thin.rst": note("Thin", "See :doc:`/wave2` and :doc:`this </wave3>`."),
            **{
                f"source/wave{at}.rst": note(title, "Text.")
                for at, title in enumerate(("Sound", "Light", "SECRET"), 1)
            },
        }
    )
    assert built.tree() == [("Rays", [("Glass", ["Thin"])]), ("Waves", ["Sound", "Light"])]
    assert (built.references, built.warnings) == ({("Thin", "Light")}, [])
    assert "SECRET" not in everything(built)
    assert b'lang="de"' in built.files["wave1.html"]


def test_labels_terms_and_index_entries_hold_across_files(build):
    built = build(
        {
            "conf.py": 'rst_epilog = ".. |n| replace:: refractive index"',
            "index.rst": note("Optics", ".. toctree::\n\n   a\n   b"),
            "a.rst": note(
                "Lenses",
                ".. _thin:\n\nThin lenses\n-----------\n\n.. glossary::\n\n   focus\n      Where rays meet.",
            ),
            "b.rst": note(
                "Mirrors", ".. index:: single: coating\n\nAs in :ref:`thin`, a :term:`focus` has no |n|."
            ),
        }
    )
    assert built.excerpt("Mirrors") == "As in Thin lenses, a focus has no refractive index."
    assert (set(built.terms), built.references) == ({"focus", "coating"}, {("Mirrors", "Thin lenses")})
    assert ("Mirrors", "focus") in built.uses
    assert not built.dead_links()


@pytest.mark.parametrize(
    "block",
    [
        ".. SECRET",
        ".. only:: instructor\n\n   SECRET",
        ".. ifconfig:: answers\n\n   SECRET",
        ".. ifconfig:: unknown\n\n   SECRET",
        ".. todo:: SECRET",
        ".. solution::\n\n   SECRET",
        ".. rst-class:: hidden\n\nSECRET",
        ".. raw:: latex\n\n   SECRET",
        ".. reveal:: r\n   :instructoronly:\n\n   SECRET",
        ".. activecode:: a\n\n   x = 1\n   ====\n   SECRET",
        ".. mchoice:: m\n   :answer_a: One\n   :feedback_a: SECRET\n\n   Which?",
        ".. fillintheblank:: f\n\n   Fill in.\n\n   - :SECRET: Right",
        ".. literalinclude:: code.py\n   :end-before: # answer",
        ".. literalinclude:: code.py\n   :end-before: # absent",
        ".. include:: ../outside.txt",
        ".. csv-table::\n   :file: ../outside.txt",
    ],
)
def test_what_sphinx_would_not_show_stays_out(build, block):
    files = {"conf.py": "answers = False", "code.py": "x = 1\n# answer\nSECRET", "../outside.txt": "SECRET"}
    built = build({**files, "a.rst": note("Lenses", f"Before.\n\n{block}\n\nAfter.")}, "a.rst")
    assert "SECRET" not in everything(built)
    assert "After." in everything(built)


def test_directives_become_boxes_code_formulas_and_figures_and_none_stays_raw(build):
    text = """
        .. only:: html

           Thin lenses
           -----------

        .. note:: Mind :math:`f` and :odd:`this`.

        .. math:: a &= b \\\\ c &= d

        .. include:: part.txt

        .. figure:: lens.*

           A lens.

        .. code-block:: python
           :linenos:

           x = 1

        .. novelty:: name
           :option: 1

           Its *text*.
        """.replace("\n        ", "\n")
    files = {"a.rst": note("Lenses", text), "part.txt": "Included.", "lens.png": b"png"}
    built = build(files, "a.rst")
    page = built.page("a.html")
    assert built.tree() == ["Thin lenses"]
    assert [len(page.findall(f".//{tag}")) for tag in ("math", "figure/img", "pre")] == [2, 1, 1]
    assert all(words in page.text_content() for words in ("Included.", "and this.", "Its text."))
    assert "::" not in page.text_content()
    assert built.warnings == ['The directive "novelty" is not known, so only its text is shown.']


def test_a_file_that_includes_itself_is_read_once(build):
    built = build({"a.rst": note("Lenses", "Once.\n\n.. include:: a.rst")}, "a.rst")
    assert built.page("a.html").text_content().count("Once.") == 1
    assert "does not include itself" in built.warnings[0]


def test_dashes_are_set_and_another_projects_page_is_text(build):
    text = "Use --help, not :doc:`this <pip:index>`."
    files = {"conf.py": "intersphinx_mapping = {'pip': None}", "a.rst": note("int -- Numbers", text)}
    built = build(files, "a.rst")
    assert (built.excerpt("int – Numbers"), built.warnings) == ("Use --help, not this.", [])


def test_captions_name_the_parts_whatever_section_their_toctrees_stand_in(build):
    tree = ".. toctree::\n   :caption: {}\n\n   {}\n\n"
    index = tree.format("Light", "rays") + "Audience\n--------\n\n" + tree.format("Glass", "lenses")
    files = {"conf.py": "", "rays.rst": note("Rays", "Text."), "lenses.rst": note("Lenses", "Text.")}
    built = build({**files, "index.rst": note("Optics", index)})
    assert built.tree() == [("Light", ["Rays"]), ("Glass", ["Lenses"])]


def test_a_tabs_content_may_follow_its_title_without_an_empty_line(build):
    tabs = ".. tabs::\n\n   ..  group-tab:: C\n        .. literalinclude:: ray.c\n           :language: C"
    pages = everything(build({"rays.rst": note("Rays", tabs), "ray.c": "refract"}))
    assert "refract" in pages
    assert "literalinclude" not in pages

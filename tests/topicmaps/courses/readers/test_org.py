def test_org_notes_are_read_without_what_the_export_leaves_out(build):
    text = """
        #+TITLE: Optics
        # SECRET
        * TODO Lenses :rays:
        They bend.
        #+BEGIN_NOTES
        SECRET
        #+END_NOTES
        * Answers :noexport:
        SECRET
        * Mirrors
        """
    built = build({"a.org": text}, "a.org")
    assert (built.title, built.tree()) == ("Optics", ["Lenses", "Mirrors"])
    assert b"SECRET" not in built.files["a.html"]

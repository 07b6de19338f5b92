"""A short course with no marked term, in whose text "focal length" and "refractive index" are found."""

LESSONS = {
    "1.md": """# Lenses

Light travels in straight lines until it meets glass.

The distance from a lens to its focus is called the focal length. Every lens has a focal length.

## Bending

A refractive index (RI) is a measure of how much glass slows light. The refractive index of water is low.
""",
    "2.md": """# Mirrors

A curved mirror has a focal length too. Two focal lengths add up in a telescope.
""",
    "3.md": """# Colours

The RI depends on the colour, so white light spreads. The refractive index of diamond is high.
""",
}


def write(parent):
    folder = parent / "optics"
    folder.mkdir()
    for name, text in LESSONS.items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder

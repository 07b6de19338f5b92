"""How much a map may ask of the reader. Each limit lies well above real use."""

MEGABYTE = 1_000_000

MAP_BYTES = 1500 * MEGABYTE
"""The map and all that it merges, after unpacking. A million topics in XTM take up to a gigabyte."""
UNPACKED_BYTES = 512 * MEGABYTE
"""The files of a course's archive, which are held in memory."""
PACKING_RATIO = 300
"""Unpacked bytes per byte of gzip. Real maps reach about 25."""
PACKING_GRACE_BYTES = 4 * MEGABYTE
"""Up to this size, any ratio is accepted."""
ELEMENT_BYTES = 32 * MEGABYTE
"""One topic or association in XML, which is held in memory whole."""
TEXT_BYTES = 128 * MEGABYTE
"""A file in LTM, CTM or JTM, which is held in memory whole."""
NESTING = 64
"""Embedded topics and template calls within each other, in CTM."""
TEMPLATE_STEPS = 100_000
"""What CTM templates may produce, beyond `TEMPLATE_STEPS_PER_CHARACTER` for the text read."""
TEMPLATE_STEPS_PER_CHARACTER = 1
STEM_CHARACTERS = 2_000
"""A base address or a prefix, which every identifier made from it repeats."""
THEMES = 1_000
"""The topics in one scope, which every variant repeats from its name."""
MERGED_FILES = 500
REREAD_BYTES = 16 * MEGABYTE
"""What is read again because one file is included twice, or merged with different themes."""
INCLUDE_DEPTH = 20
MERGE_ROUNDS = 50
"""How often removing duplicates may merge reifiers that in turn reveal new duplicates."""


class Budget:
    """What one map and its merges may still take."""

    def __init__(self) -> None:
        self.left_bytes = MAP_BYTES
        self.template_steps = 0
        self.template_steps_allowed = TEMPLATE_STEPS

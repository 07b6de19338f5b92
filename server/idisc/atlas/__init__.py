"""From a topic map to the replies that the viewer, the API and the command line give."""

from idisc.atlas.atlas import Atlas, Lens

__all__ = ["Atlas", "Lens"]

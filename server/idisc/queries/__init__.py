"""From a topic map to the replies that the viewer, the API and the command line give."""

from idisc.queries.map_queries import MapQueries, Presentation

__all__ = ["MapQueries", "Presentation"]

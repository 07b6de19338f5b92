"""From topic map to rings: hierarchy, slice, layout, scene."""

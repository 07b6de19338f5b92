"""Search in the text of a map and its material. viewer/src/offline/text/ answers the same in an export."""

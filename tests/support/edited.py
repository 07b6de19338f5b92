"""A map that is edited without a server."""

import random

from idisc.maps import reading
from idisc.maps.editing import EditedMap
from idisc.maps.options import Options
from instructor import op
from topicmaps import formats


class Edited:
    def __init__(self, path, file=None, **options):
        self.path, options = path, Options(no_cache=True, **options)
        read, _ = reading.read(path, options, lambda *_: None, reading.Earlier())
        self.map = EditedMap(path, "test", options, file)
        self.map.open(read.topic_map, read.files, read.revision)

    @property
    def queries(self):
        return self.map.revision.queries

    def edit(self, *edits):
        return self.map.submit(self.queries.revision, edits)

    def children(self, id_):
        return [each["id"] for each in self.queries.topic(id_)["children"]]

    def links(self, id_):
        topic = self.queries.topic(id_)
        wordings = [each["wording"] for each in topic["association_groups"]]
        return {
            (wordings[each["group"]], other["id"])
            for each in topic["associations"]
            for other in each["others"]
        }

    def files(self):
        """By their names within the material's folder."""
        contents = {path.rpartition("/")[2]: self.queries.material(path) for path in self.queries.materials()}
        return {
            name: each if isinstance(each, bytes) else each.read_bytes() for name, each in contents.items()
        }

    def canonical(self):
        return "".join(formats.serialise(self.queries.graph.map, ".cxtm"))

    def random_edit(self, chance: random.Random):
        """Of any kind, and often one that will be refused."""
        graph = self.map.revision.whole.graph
        one, other, third = (chance.choice(graph.topics).id if graph.count else "none" for _ in range(3))
        name = chance.choice(["Alpha", "Ünï <b> & “co”", "树", "1"])
        drawn = chance.choice(graph.associations or [None])
        ends = {"source": drawn.roles[0].player.id, "to": drawn.roles[-1].player.id} if drawn else {}
        return chance.choice(
            [
                op("add", name=name, parent=chance.choice([one, None])),
                op(
                    "move",
                    one,
                    parent=chance.choice([other, other, None]),
                    before=chance.choice([third, None]),
                ),
                op("reorder", one, before=other),
                op("merge", one, into=other),
                op("rename", one, name=name),
                op("describe", one, text=chance.choice([name, ""])),
                op(chance.choice(["hide", "show"]), one),
                op(chance.choice(["delete", "keep"]), one),
                op("attach", one, url="https://example.org/a", name=name),
                op("detach", one, key="https://example.org/a"),
                op("link", source=one, to=other, name=name),
                op("link", source=one, to=other, type=drawn.type.id if drawn else "_cross-reference"),
                op("link", source=one, to=other, type="_requires"),
                op("unlink", **ends, type=drawn and drawn.type.id),
                op("title", name=name),
            ]
        )

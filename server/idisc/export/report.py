"""The report on a class's paths: one offline file with the disc and the page of paths, but no material."""

from collections.abc import Callable
from itertools import product
from pathlib import Path
from typing import get_args

from idisc.export.offline import contents, page, single_file
from idisc.export.offline.parts import Parts, pack, pack_bytes, size_bytes
from idisc.queries import MapQueries
from idisc.replies.logs import LogReading, ReportIndex, ReportSetting
from idisc.replies.paths import PathInterval, Paths
from topicmaps import psi
from topicmaps.atomic import replacing
from topicmaps.packing import pack_map, unpack_map

_PATHS_BYTES = 6_000_000
_WITHOUT_SCRIPTS = "<main><p>This report needs scripts. Download it, and open it in your browser.</p></main>"


def write(
    queries: MapQueries,
    out: Path,
    first: Paths,
    analyse: Callable[[ReportSetting], Paths],
    reading: LogReading,
) -> None:
    """It opens with `first`, and has the other settings as far as there is room."""
    settings: list[ReportSetting] = [{"interval": first["interval"], "sections": first["rolled_up"]}]
    parts: Parts = {"paths-0": pack(first)}
    choices = (False, True) if first["can_roll_up"] else (first["rolled_up"],)
    if first["analysis"] and size_bytes(parts) * len(choices) * len(get_args(PathInterval)) <= _PATHS_BYTES:
        for sections, interval in product(choices, get_args(PathInterval)):
            if (setting := ReportSetting(interval=interval, sections=sections)) != settings[0]:
                parts[f"paths-{len(settings)}"] = pack(analyse(setting))
                settings.append(setting)

    bare = _without_material(queries)
    packed = contents.gather(bare, "")
    parts |= packed.parts | {name: pack_bytes(script) for name, script in page.features(["paths"]).items()}
    report: ReportIndex = {"format": 1, "settings": settings, "reading": reading}
    index = packed.index | {"key": f"report:{packed.index['key']}", "files": [], "report": report}
    with replacing(out) as stream:
        stream.write(
            page.render(bare.summary()["title"], index, single_file.as_scripts(parts), _WITHOUT_SCRIPTS)
        )


def _without_material(queries: MapQueries) -> MapQueries:
    topic_map = unpack_map(pack_map(queries.graph.map))
    arranging = {psi.POSITION, psi.RANK, psi.COURSE_VOCABULARY + "version"}
    for topic in topic_map.topics:
        kept = [each for each in topic.occurrences if arranging.intersection(each.type.subject_identifiers)]
        topic.occurrences = kept
    return MapQueries(topic_map, queries.name, packed={}, **queries.options)

import shlex
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from idisc.cli.options import PATH, course_reading, require
from idisc.cli.terminal import tell, warn

if TYPE_CHECKING:
    from idisc.maps.loading import Options


@click.command()
@click.argument("source", type=PATH)
@click.option("-o", "--output", "out", metavar="OUT.xtm", type=PATH, required=True, help="The map to write.")
@course_reading
def build(source: Path, out: Path, options: "Options") -> None:
    """Make a topic map from lecture material.

    SOURCE is a folder or a ZIP archive of notes and slides, one such file, a portal's export or a table.
    The pages that the topics lead to are written beside the map.
    """
    import topicmaps
    from idisc.cli.convert import write_map
    from idisc.maps.loading import edited
    from idisc.maps.reading import build_course
    from topicmaps import courses
    from topicmaps.courses.left_out import passed_over
    from topicmaps.formats.concept_maps import is_concept_map

    require(source)
    if source.is_file() and is_concept_map(source):
        topic_map, files = edited(source, options, topicmaps.read(source))
        warn(topic_map.warnings)
        out.parent.mkdir(parents=True, exist_ok=True)
        write_map(topic_map, files, out)
    else:
        course = build_course(source, options)
        topic_map, files = edited(source, options, course.topic_map, course.files)
        course = replace(course, topic_map=topic_map, files=files or {})
        warn(course.topic_map.warnings)
        warn(courses.save(course, out))
        if missed := passed_over(course.left_out):
            tell(f"{len(missed)} left out. See which with: idisc check {shlex.quote(str(source))}")
    tell(f"Wrote {out}. See it with: idisc serve {shlex.quote(str(out))}")

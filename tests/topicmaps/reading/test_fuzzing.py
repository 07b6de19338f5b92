import random
import re

import topicmaps

ODDITIES = [b"\0", b"\xff", b"\\ud800", b"%", b"null", b"[]", b"{}", b'""', b"//[", b"\r", b"1e999", b"&e;"]


def mutated(content, generator):
    parts = re.findall(rb"<[^<>]*>|\w+|\s+|." if generator.random() < 0.5 else rb"\w+|\s+|.", content)
    for _ in range(generator.randint(1, 3)):
        at = generator.randrange(len(parts))
        insertion = generator.choice([[], [generator.choice(parts)], [generator.choice(ODDITIES)]])
        parts[at : at + generator.choice([0, 1, 1, 2, 5])] = insertion
    return b"".join(parts)


def test_a_damaged_map_is_refused_in_words_or_read_as_a_sound_one(rivers, read_text, canonical, tmp_path):
    generator = random.Random(13250)
    outcomes = set()
    for _ in range(250):
        try:
            topic_map = read_text(mutated(rivers.read_bytes(), generator))
        except topicmaps.TopicMapError as error:
            assert "\n" not in error.problem.message
            outcomes.add("refused")
        else:
            topicmaps.write(topic_map, tmp_path / "copy.jtm")
            assert canonical(topicmaps.read(tmp_path / "copy.jtm", strict=True)) == canonical(topic_map)
            outcomes.add("read")
    assert outcomes == {"refused", "read"}

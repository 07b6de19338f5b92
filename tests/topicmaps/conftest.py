from pathlib import Path

import pytest

import topicmaps
from topicmaps import formats

FIXTURES = Path(__file__).parent / "fixtures"


@pytest.fixture(params=["rivers.xtm", "rivers-1.0.xtm", "rivers.ltm", "rivers.ctm", "rivers.jtm"])
def rivers(request):
    """One map, in each syntax."""
    return FIXTURES / request.param


@pytest.fixture(scope="session")
def canonical():
    return lambda topic_map: "".join(formats.serialise(topic_map, ".cxtm"))


@pytest.fixture
def read_text(tmp_path):
    """Save text or bytes and read them. A fragment of XTM 2.1 or 1.0 gets its root element."""

    def read(content, name="map", *, xtm=None, **options):
        if xtm == 1:
            namespaces = (
                'xmlns="http://www.topicmaps.org/xtm/1.0/" xmlns:xlink="http://www.w3.org/1999/xlink"'
            )
            content = f"<topicMap {namespaces}>{content}</topicMap>"
        elif xtm == 2:
            content = f'<topicMap xmlns="http://www.topicmaps.org/xtm/" version="2.1">{content}</topicMap>'
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return topicmaps.read(path, **options)

    return read


@pytest.fixture
def refusal(read_text):
    """The problem for which `read_text` refuses its input."""

    def refuse(*arguments, **options):
        with pytest.raises(topicmaps.TopicMapError) as caught:
            read_text(*arguments, **options)
        return caught.value.problem

    return refuse


@pytest.fixture(scope="session")
def topics_of():
    return lambda topic_map: {topic.id: topic for topic in topic_map.topics}

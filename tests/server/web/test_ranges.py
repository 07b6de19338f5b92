import pytest

import garden


@pytest.mark.parametrize("ranges", ["bytes=0-9,100-199", "bytes=50-60, 0-9", "pages=1-2", "bytes=-99999999"])
def test_ranges_that_are_not_sent_as_parts_get_the_whole_file(garden_server, ranges):
    reply = garden_server.get("/maps/garden/files/talk.mp4", headers={"Range": ranges})
    assert (reply.status_code, reply.headers["Content-Type"]) == (200, "video/mp4")
    assert reply.content == garden.VIDEO


def test_a_files_end_is_still_sent_as_a_part(garden_server):
    reply = garden_server.get("/maps/garden/files/talk.mp4", headers={"Range": "bytes=-10"})
    assert (reply.status_code, reply.content) == (206, garden.VIDEO[-10:])

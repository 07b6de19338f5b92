import pytest
import requests

from idisc.web.settings import MAX_BODY_BYTES


@pytest.mark.parametrize("announced", [True, False])
def test_a_request_past_the_size_limit_is_refused(garden_server, announced):
    body = b"x" * (MAX_BODY_BYTES + 1)
    assert (
        requests.post(garden_server.url + "/RPC2", data=body if announced else iter([body])).status_code
        == 413
    )

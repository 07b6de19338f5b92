def test_anybody_may_embed_by_default_and_no_cookie_is_set(garden_server):
    page = garden_server.get("/maps/garden/")
    assert "frame-ancestors" not in page.headers["Content-Security-Policy"]
    assert not page.cookies
    assert garden_server.get("/api/maps/garden/scene").headers["Access-Control-Allow-Origin"] == "*"

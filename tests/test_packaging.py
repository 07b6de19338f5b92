import subprocess
import sys
import zipfile

from instructor import BEARER, WITH_KEY
from servers import ROOT, eventually


def test_the_wheel_serves_the_example_with_its_viewer_from_outside_the_checkout(serve, tmp_path, monkeypatch):
    subprocess.run(
        [sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "-w", tmp_path, ROOT], check=True
    )
    (wheel,) = tmp_path.glob("*.whl")
    site = tmp_path / "site"
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(site)
    assert {path.name.partition("-")[0] for path in site.iterdir()} == {"idisc", "topicmaps"}
    with (site / "idisc/web/static/bundle/i-disc.js").open("a") as bundle:
        bundle.write("// from the wheel")

    # Python looks in the working folder before it looks at the installed checkout.
    monkeypatch.chdir(site)
    server = serve("--record", f"sqlite:///{tmp_path}/record.db", env=WITH_KEY)
    assert "<i-disc" in server.get("/").text
    assert server.get("/embed.js").text.endswith("// from the wheel")
    assert server.get("/api/maps").json()["maps"][0]["topics"] >= 200
    assert server.get("/live.html").ok
    assert eventually(lambda: server.get("/api/maps/algorithms/classes", headers=BEARER)).json() == {
        "classes": []
    }

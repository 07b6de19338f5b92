"""What earlier releases stored still opens: the project's own samples, and those in ../shared/released."""

import json
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa

from idisc.cli import main
from idisc.maps import loading
from idisc.web.lti.settings_file import read_registry
from servers import ROOT

STORED = Path(__file__).parent / "stored"
RELEASED = ROOT.parent / "shared" / "released"


def releases(folder):
    return sorted(each.name for each in folder.glob("*") if each.is_dir())


# Without ../shared, `real_data` skips or fails the one case that stands for all.
@pytest.fixture(params=releases(RELEASED) or ["absent"])
def released(request, real_data):
    return RELEASED / request.param


@pytest.mark.parametrize("release", releases(STORED))
def test_a_new_export_replaces_an_earlier_one_and_spares_other_files(release, tmp_path):
    earlier = json.loads(Path(shutil.copy(STORED / release / "idisc-export.json", tmp_path)).read_bytes())
    for name in [*earlier["files"], "notes.txt"]:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(b"earlier")
    result = CliRunner().invoke(main, ["export", str(STORED / "light.csv"), "-o", str(tmp_path)])
    assert result.exit_code == 0, result.output
    files = [each for each in tmp_path.rglob("*") if each.is_file()]
    assert [each.name for each in files if each.read_bytes() == b"earlier"] == ["notes.txt"]
    assert (tmp_path / "index.html") in files


def test_a_built_course_opens_with_its_order_and_material(released):
    queries = loading.load(released / "optics.xtm")
    facts = queries.scene()["map"]
    assert (facts["title"], facts["course"], queries.warnings) == ("Optics", True, ())
    assert [child["id"] for child in queries.topic("lenses")["children"]] == ["term-focal-length"]
    links = [each.get("href") for each in queries.topic("lenses")["occurrences"]]
    assert "files/optics-material/1.html" in links


def test_portal_settings_are_read_whole(released, tmp_path):
    key = rsa.generate_private_key(65537, 2048).private_bytes(
        serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    (tmp_path / "lti-key.pem").touch(0o600)
    (tmp_path / "lti-key.pem").write_bytes(key)
    settings = read_registry(Path(shutil.copy(released / "lti.toml", tmp_path)))
    assert settings.public_url.rstrip("/") == "https://www.example.edu/disc"
    assert (settings.restricted, settings.visit_s) == (("optics",), 8 * 3600)
    (platform,) = settings.platforms
    assert (platform.issuer, platform.client_id) == ("https://moodle.example.edu", "a1")
    assert (platform.deployment_ids, platform.maps) == (("1",), ("*",))
    assert platform.login_url.endswith("/auth.php") and platform.key_set_url.endswith("/certs.php")


def test_the_topics_of_real_courses_keep_their_ids(released, real_data):
    lost = {}
    for course, ids in json.loads((released / "ids.json").read_bytes()).items():
        tree = loading.load(real_data / "courses" / course).guide()["ids"]
        # The topic that stands for the course itself is not on the disc.
        lost[course] = sorted(set(ids) - set(tree) - {"_this-course"})
    assert lost and not any(lost.values()), lost

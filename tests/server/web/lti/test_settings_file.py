import pytest

import garden
from idisc.maps import loading
from idisc.maps.catalog import Catalog
from idisc.web.lti.settings_file import SettingsError, create_registry, read_registry

PLATFORM = """
[[platform]]
issuer = "https://lms.example.edu"
client_id = 10000000000001
deployment_ids = "1:abc"
login_url = "https://lms.example.edu/auth"
key_set_url = "https://lms.example.edu/keys"
"""


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    path = tmp_path_factory.mktemp("lti") / "lti.toml"
    create_registry(path, "https://disc.example.edu/")
    return path, path.read_text() + PLATFORM


def read(written, old="", new="", encoding="utf-8", newline="\n"):
    path, text = written
    path.write_text(text.replace(old, new, 1), encoding=encoding, newline=newline)
    return read_registry(path)


@pytest.mark.parametrize(("encoding", "newline"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r")])
def test_settings_are_read_as_people_type_and_editors_save_them(written, encoding, newline):
    (platform,) = read(written, encoding=encoding, newline=newline).platforms
    assert (platform.client_id, platform.deployment_ids, platform.maps) == (
        "10000000000001",
        ("1:abc",),
        ("*",),
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format = 1", "format = 2", "newer"),
        ("format = 1", "", "format = 1 is missing"),
        ("restricted =", "restrict =", 'Did you mean "restricted"'),
        ("restricted = []", "restricted = [exam]", r"not valid TOML.*line 7"),
        ("client_id = 10000000000001", "", "client_id of platform 1 is missing"),
        ("client_id = 10000000000001", 'restricted = ["exam"]', "belongs above"),
        ("\n[[platform]]", "\n[platform]", "double brackets"),
        (
            '"https://lms.example.edu/auth"',
            '"lms.example.edu"',
            "login_url of platform 1 must be a whole address",
        ),
        ("visit_hours = 8", "visit_hours = inf", "visit_hours"),
        ("lti-key.pem", "lost.pem", "key is missing"),
        ("lti-key.pem", "lti.toml", "private RSA key"),
        (PLATFORM, PLATFORM * 2, "Two platforms"),
        ("visit_hours = 8", 'private_networks = "campus"', "private_networks must be like"),
        (PLATFORM, '[[course]]\nissuer = "https://lms.example.edu"\nid = 4', "maps of course 1 is missing"),
        (PLATFORM, "[course]", "double brackets"),
    ],
    ids=range(15),
)
def test_a_mistake_in_the_settings_is_named(written, old, new, message):
    with pytest.raises(SettingsError, match=message):
        read(written, old, new)


def test_a_misspelt_restricted_map_is_an_error_and_not_an_open_map(written, tmp_path):
    entries = Catalog([garden.plant(tmp_path / "maps")], loading.Options()).entries
    with pytest.raises(SettingsError, match='Did you mean "garden"'):
        read(written, "restricted = []", 'restricted = ["gardn"]').check_maps(entries)
    with pytest.raises(SettingsError, match='Did you mean "garden"'):
        read(written, PLATFORM, '[[course]]\nissuer = "a"\nid = 4\nmaps = "gardn"').check_maps(entries)

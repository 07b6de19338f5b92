"""Learning portals on loopback. `Portal` is made with the independent library lti1p3platform."""

import json
import logging
import threading
from html import escape
from types import SimpleNamespace
from urllib.parse import urlencode

from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from flask import Flask, abort, redirect, request
from lti1p3platform.ltiplatform import LTI1P3PlatformConfAbstract
from lti1p3platform.message_launch import LTIAdvantageMessageLaunchAbstract
from lti1p3platform.oidc_login import OIDCLoginAbstract
from lti1p3platform.registration import Registration
from werkzeug.serving import make_server

from idisc.web.lti.settings_file import create_registry

CLAIM = "https://purl.imsglobal.org/spec/lti/claim/"
ROLE = "http://purl.imsglobal.org/vocab/lis/v2/membership#"


def new_keys():
    key = rsa.generate_private_key(public_exponent=65537, key_size=2048)
    pem = serialization.Encoding.PEM
    private = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    public = key.public_key().public_bytes(pem, serialization.PublicFormat.SubjectPublicKeyInfo)
    return private.decode(), public.decode()


class _Platform(LTI1P3PlatformConfAbstract):
    def init_platform_config(self, registration):
        self._registration = registration

    def get_registration_by_params(self, **_):
        return self._registration


class _Login(OIDCLoginAbstract):
    def set_lti_message_hint(self, **wishes):
        self._lti_message_hint = json.dumps(wishes)

    def get_redirect(self, url):
        return redirect(url)


class _Launch(LTIAdvantageMessageLaunchAbstract):
    def render_launch_form(self, launch_data, **_):
        return posted(launch_data["launch_url"], {key: launch_data[key] for key in ("state", "id_token")})


def posted(action, form):
    fields = "".join(f'<input type="hidden" name="{key}" value="{escape(form[key])}">' for key in form)
    submit = "<script>document.forms[0].submit()</script>"
    return f'<form method="post" action="{escape(action)}">{fields}</form>{submit}'


class Site:
    """Its methods are its pages. `asked` has their names, as they were requested.

    `localhost` is another site than the tool's `127.0.0.1`, so the tool's cookies are third-party.
    """

    def __init__(self, tool_url):
        self.tool_url = tool_url
        self.links, self.asked, self._servers = [], [], []
        self._app = Flask(__name__)
        self._app.add_url_rule("/<name>", view_func=self._answer, methods=["GET", "POST"])
        logging.getLogger("werkzeug").setLevel(logging.ERROR)
        self.url = self.listen()

    def _answer(self, name):
        self.asked.append(name)
        return getattr(self, name, lambda: abort(404))()

    def listen(self):
        """At one more origin."""
        self._servers.append(make_server("127.0.0.1", 0, self._app, threaded=True))
        threading.Thread(target=self._servers[-1].serve_forever, args=(0.05,), daemon=True).start()
        return f"http://localhost:{self._servers[-1].port}"

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for server in self._servers:
            server.shutdown()
            server.server_close()

    def address(self, route, **wishes):
        """Of a launch. Wishes are `target` (from the tool's root), `user`, `role`, `course` and `pick`."""
        return f"{self.url}/{route}?{urlencode(wishes)}"

    def target(self, wishes):
        return f"{self.tool_url}/{wishes.get('target', 'lti/launch')}"

    def write_settings(self, path, restricted, maps, more=""):
        create_registry(path, self.tool_url + "/")
        path.write_text(
            path.read_text().replace("restricted = []", f"restricted = {json.dumps(restricted)}")
            + f'[[platform]]\nissuer = "{self.url}"\nclient_id = "{self.client_id}"\n'
            + f"deployment_ids = [{self.deployment_id}]\n"
            + f'login_url = "{self.url}/auth"\nkey_set_url = "{self.url}/keys"\n'
            + f"maps = {json.dumps(maps)}\n{more}"
        )
        return path


class Portal(Site):
    client_id, deployment_id = "disc-client", "7"

    def __init__(self, tool_url):
        super().__init__(tool_url)
        self.registration = (
            Registration()
            .set_iss(self.url)
            .set_client_id(self.client_id)
            .set_deployment_id(self.deployment_id)
            .set_oidc_login_url(f"{tool_url}/lti/login")
            .set_deeplink_launch_url(f"{tool_url}/lti/launch")
            .set_tool_key_set_url(f"{tool_url}/lti/keys")
        )
        self.change_keys()
        self.platform = _Platform(registration=self.registration)

    def change_keys(self):
        self.private_key, public = new_keys()
        self.registration.set_platform_private_key(self.private_key).set_platform_public_key(public)

    def course(self):
        source = escape(self.address("start", **request.args))
        return f'<!doctype html><iframe name="tool" src="{source}" width="1000" height="620"></iframe>'

    def start(self):
        login = _Login(request, self.platform).set_launch_url(self.target(request.args))
        login.set_lti_message_hint(**request.args)
        return login.initiate_login(request.args.get("user", "student-1"))

    def auth(self):
        wishes = json.loads(request.args["lti_message_hint"])
        launch = _Launch(SimpleNamespace(get_data=request.args.to_dict()), self.platform)
        launch.set_launch_url(self.target(wishes))
        launch.set_user_data(request.args["login_hint"], [ROLE + wishes.get("role", "Learner")])
        launch.set_resource_link_claim("link-1")
        if wishes.get("course"):
            launch.set_launch_context_claim(wishes["course"], context_title=wishes["course"])
        if wishes.get("pick"):
            launch.set_dl(f"{self.url}/linked", extra_data={"module": 3})
        return launch.lti_launch()

    def keys(self):
        return self.platform.get_jwks()

    def linked(self):
        self.links += self.platform.validate_deeplinking_resp(request.form)
        return "<h1>The link was added</h1>"

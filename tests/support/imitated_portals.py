"""Imitations of Moodle and Canvas on loopback. They behave as the source of each reads."""

import json
import secrets
import time
from functools import cache
from html import escape
from urllib.parse import urlencode, urlsplit

import jwt
from flask import abort, redirect, request

from portal import CLAIM, ROLE, Site, new_keys, posted

LINKING = "https://purl.imsglobal.org/spec/lti-dl/claim/"
TOOL = "https://purl.imsglobal.org/spec/lti-tool-configuration"
PLATFORM = "https://purl.imsglobal.org/spec/lti-platform-configuration"

_PAGE = """<!doctype html><title>Portal</title><h1>{product}</h1><p id="said"></p>{more}
<iframe name="tool" src="{source}" width="1000" height="580"></iframe>
<script>
window.say = (text) => (document.getElementById("said").textContent = text);
addEventListener("message", ({{ data }}) => data.subject === "org.imsglobal.lti.close" && say("Tool added"));
</script>"""

_keys = cache(new_keys)


class _Imitation(Site):
    """`changes` replace parts of its OpenID configuration, and `grant` its answer to a registration."""

    def __init__(self, tool_url):
        super().__init__(tool_url)
        self.private_key, public = _keys()
        self._key = jwt.get_algorithm_by_name("RS256").prepare_key(public)
        self.client_id = secrets.token_hex(8)
        self.registered, self.changes, self.grant = [], {}, None
        self.sign_in_url = self.url
        self._token = secrets.token_urlsafe()

    def registration_address(self, invitation):
        query = {"openid_configuration": f"{self.url}/configuration", "registration_token": self._token}
        return f"{invitation}?{urlencode(query)}"

    def admin(self):
        return self._page(self.registration_address(request.args["invitation"]))

    def configuration(self):
        return {
            "issuer": self.url,
            "authorization_endpoint": f"{self.sign_in_url}/auth",
            "jwks_uri": f"{self.sign_in_url}/keys",
            "registration_endpoint": f"{self.url}/register",
            PLATFORM: {"product_family_code": self.product},
        } | self.changes

    def moved(self):
        return redirect("/keys")

    def register(self):
        self._require_token()
        asked = request.json
        assert "id_token" in asked["response_types"] and asked["application_type"] == "web"
        assert {"implicit", "client_credentials"} <= set(asked["grant_types"])
        assert asked["token_endpoint_auth_method"] == "private_key_jwt"
        assert asked[TOOL]["domain"] == urlsplit(asked[TOOL]["target_link_uri"]).netloc
        self.registered.append(asked)
        return self.grant or asked | {"client_id": self.client_id, TOOL: asked[TOOL] | self.told_deployment}

    def course(self):
        return self._page(self.address("start", **request.args))

    def start(self):
        login = {"iss": self.url, "client_id": self.client_id, "login_hint": "7", **self.storage}
        login["lti_message_hint"] = json.dumps(request.args)
        return redirect(f"{self.tool_url}/lti/login?{urlencode(login)}")

    def auth(self):
        assert request.args["client_id"] == self.client_id
        assert request.args["redirect_uri"] in self.registered[-1]["redirect_uris"]
        wishes, now_s = json.loads(request.args["lti_message_hint"]), int(time.time())
        claims = {"iss": self.url, "aud": self.client_id, "sub": "7", "iat": now_s, "exp": now_s + 60}
        claims |= {"nonce": request.args["nonce"]} | {
            CLAIM + key: value
            for key, value in {
                "version": "1.3.0",
                "deployment_id": "3",
                "message_type": "LtiDeepLinkingRequest" if "pick" in wishes else "LtiResourceLinkRequest",
                "target_link_uri": self.target(wishes),
                "resource_link": {"id": "1"},
                "roles": [ROLE + wishes.get("role", "Learner")],
                "context": {"id": "42"},
                "launch_presentation": {"locale": wishes.get("locale", "en")},
            }.items()
        }
        if "pick" in wishes:
            asked = {"accept_types": ["ltiResourceLink"], "deep_link_return_url": f"{self.url}/linked"}
            claims[LINKING + "deep_linking_settings"] = asked
        form = {"id_token": jwt.encode(claims, self.private_key, "RS256", {"kid": "1"}), **self.storage}
        return posted(request.args["redirect_uri"], form | {"state": request.args["state"]})

    def keys(self):
        return {"keys": [jwt.get_algorithm_by_name("RS256").to_jwk(self._key, as_dict=True) | {"kid": "1"}]}

    def linked(self):
        key = jwt.PyJWKClient(f"{self.tool_url}/lti/keys").get_signing_key_from_jwt(request.form["JWT"])
        claims = jwt.decode(request.form["JWT"], key, audience=self.url, issuer=self.client_id)
        assert claims["iat"] > time.time() - 300
        self.links += claims[LINKING + "content_items"]
        # The link is not stored yet. It goes into the form that is open in the page around the frame.
        return "<script>parent.say('Link added')</script>"

    def _require_token(self):
        if request.headers.get("Authorization") != f"Bearer {self._token}":
            abort(401)

    def _page(self, source):
        return _PAGE.format(product=self.product, source=escape(source), more=self.more())

    def more(self):
        return ""


class Moodle(_Imitation):
    product, storage, told_deployment = "moodle", {}, {"deployment_id": "3"}


_STORAGE = """<script>
addEventListener("message", ({ origin, source, data }) => {
  const key = `${origin}|${data.key}`;
  if (!data.key || !data.message_id) return;
  if (data.subject === "lti.put_data") localStorage.removeItem(key);
  if (data.subject === "lti.put_data" && data.value) localStorage.setItem(key, data.value);
  const answer = { ...data, subject: `${data.subject}.response`, value: localStorage.getItem(key) };
  source.postMessage(answer, origin);
});
</script>"""


class Canvas(_Imitation):
    """Its login, keys and storage are at another origin than its courses."""

    product, told_deployment = "canvas", {}
    storage = {"lti_storage_target": "post_message_forwarding"}  # noqa: RUF012

    def __init__(self, tool_url):
        super().__init__(tool_url)
        self.stores = True
        self.sign_in_url = self.listen()

    def configuration(self):
        self._require_token()
        return super().configuration()

    def forwarding(self):
        return _STORAGE if self.stores else ""

    def more(self):
        return f'<iframe name="post_message_forwarding" src="{self.sign_in_url}/forwarding" hidden></iframe>'

"""Checking a launch, and saying what is wrong with one in words that an administrator can act on."""

import re
from dataclasses import dataclass
from typing import Any

import jwt
from flask import request

from idisc.maps.entry import Entry
from idisc.web.context import context
from idisc.web.lti import login
from idisc.web.lti.messages import (
    AGAIN,
    CLAIM,
    CLOCK_SKEW_S,
    LINKING_CLAIM,
    VERSION,
    quoted,
    refused,
    section,
)
from idisc.web.lti.roles import role_in_course
from idisc.web.lti.settings_file import ANY_DEPLOYMENT, Platform
from idisc.web.lti.tool import Tool
from idisc.web.security.access import Role, is_offered, opaque_key

_USED = f"This launch has been used before, as happens on reloading or going back. {AGAIN}"
_RESOURCE, _DEEP_LINK = "LtiResourceLinkRequest", "LtiDeepLinkingRequest"


@dataclass(frozen=True, slots=True)
class Launch:
    platform: Platform
    claims: dict[str, Any]
    login: login.Login

    @property
    def is_deep_link(self) -> bool:
        return bool(self.claims[CLAIM + "message_type"] == _DEEP_LINK)

    @property
    def learner(self) -> str | None:
        """None for a visitor who is not signed in, as Canvas allows in a public course."""
        user = self.claims.get("sub")
        return opaque_key(self.platform.issuer, user) if user else None

    @property
    def roles(self) -> list[str]:
        return self.claims[CLAIM + "roles"] if self.learner else []

    @property
    def role(self) -> Role:
        return role_in_course(self.roles)

    @property
    def course_id(self) -> str:
        return str(section(self.claims, CLAIM + "context").get("id") or "")

    @property
    def course_name(self) -> str:
        course = section(self.claims, CLAIM + "context")
        return str(course.get("title") or course.get("label") or "")

    @property
    def course(self) -> str | None:
        return opaque_key(self.platform.issuer, self.course_id) if self.course_id else None

    @property
    def locale(self) -> str | None:
        """As a language tag. Moodle writes zh_cn."""
        given = section(self.claims, CLAIM + "launch_presentation").get("locale") or self.claims.get("locale")
        tag = str(given or "").replace("_", "-")
        return tag if re.fullmatch(r"[A-Za-z]{2,3}(-[A-Za-z0-9]{1,8}){0,4}", tag) else None

    @property
    def may_upload(self) -> bool:
        return bool(context().uploads and self.role == "instructor" and self.course)

    def maps(self) -> list[Entry]:
        """Those that the portal may launch, and that are not kept for another course."""
        return [
            entry
            for entry in context().catalog.entries
            if is_offered(entry, self.platform.maps, self.course)
            and context().access.admits(entry, self.role, self.course)
        ]


def sender(tool: Tool) -> Platform:
    """The portal that the current request's launch claims to come from."""
    claims = _unverified()[1]
    if claims.get("nonce") in tool.nonces:
        raise refused(_USED)
    audience = claims.get("aud")
    audiences = audience if isinstance(audience, list) else [audience]
    # With several audiences, azp says which of them the launch is for.
    client_id = claims.get("azp") or next(iter(audiences), None)
    platform = tool.platform(claims.get("iss"), client_id or "")
    if platform.client_id not in audiences:
        raise refused(
            f"The launch is addressed to {quoted(audience)}, not to {quoted(platform.client_id)}. "
            "Compare client_id in the LTI settings with the portal's."
        )
    return platform


def verify(tool: Tool, platform: Platform) -> Launch:
    """The launch that the current request holds. Raises HttpError unless it is right in every way."""
    begun = login.proven(tool.registry)
    claims = _signed_claims(tool, platform)
    if claims.get("nonce") != begun.nonce:
        raise refused(f"The launch's nonce is not the one that this login asked for. {AGAIN}")
    if fault := _fault(claims):
        raise refused(f"The portal's message is not valid LTI 1.3: {fault}.")
    deployment = claims[CLAIM + "deployment_id"]
    if not {ANY_DEPLOYMENT, deployment}.intersection(platform.deployment_ids):
        raise refused(
            f"The deployment {quoted(deployment)} is not registered for {platform.issuer}. "
            "Add it to deployment_ids in the LTI settings."
        )
    if not tool.nonces.use(begun.nonce):
        raise refused(_USED)
    return Launch(platform, claims, begun)


def _unverified() -> tuple[dict[str, Any], dict[str, Any]]:
    if error := request.form.get("error"):
        reason = quoted(request.form.get("error_description") or error)
        raise refused(f"The portal did not sign you in: {reason}. Sign in there, and open the map again.")
    token = request.form.get("id_token")
    if not token:
        raise refused(
            "The portal sent no id_token. Register i-Disc there as an LTI 1.3 tool, not LTI 1.1.", 400
        )
    try:
        return jwt.get_unverified_header(token), jwt.decode(token, options={"verify_signature": False})
    except jwt.InvalidTokenError:
        raise refused("The portal's id_token is not a JSON web token.", 400) from None


def _signed_claims(tool: Tool, platform: Platform) -> dict[str, Any]:
    unsigned = refused(
        f"The launch's signature is not by a key from {platform.key_set_url}. "
        "Check key_set_url in the LTI settings."
    )
    key = tool.key_sets.find(platform, _unverified()[0].get("kid"))
    if not key:
        raise unsigned
    try:
        return jwt.decode(
            request.form["id_token"],
            key.key,
            [key.algorithm_name],
            # `sender` has checked the audience, the proof bounds the launch's age, and sub may be null.
            {"verify_aud": False, "verify_iat": False, "verify_sub": False, "require": ["exp", "iat"]},
            leeway=CLOCK_SKEW_S,
        )
    except (jwt.ExpiredSignatureError, jwt.ImmatureSignatureError):
        raise refused(
            f"The launch has expired, or is not valid yet. {AGAIN} If this keeps happening, "
            "compare the clocks of the portal and the i-Disc server."
        ) from None
    except (jwt.InvalidSignatureError, jwt.InvalidAlgorithmError, jwt.InvalidKeyError):
        raise unsigned from None
    except (jwt.InvalidTokenError, TypeError, OverflowError) as error:
        raise refused(f"The portal's message is not valid LTI 1.3: {str(error)[:200]}") from None


def _fault(claims: dict[str, Any]) -> str | None:
    kind, roles = claims.get(CLAIM + "message_type"), claims.get(CLAIM + "roles")
    deployment = claims.get(CLAIM + "deployment_id")
    accepted = section(claims, LINKING_CLAIM + "deep_linking_settings").get("accept_types")
    if claims.get(CLAIM + "version") != VERSION:
        return f"its version is not {VERSION}"
    if kind not in (_RESOURCE, _DEEP_LINK):
        return "i-Disc takes resource link launches and deep linking requests, and no other message"
    if not deployment or not isinstance(deployment, str):
        return "it names no deployment"
    if not isinstance(claims.get("sub") or "", str):
        return "its user (sub) is not text"
    if claims.get("sub") and not (isinstance(roles, list) and all(isinstance(role, str) for role in roles)):
        return "it has no list of roles"
    if kind == _RESOURCE and not section(claims, CLAIM + "resource_link").get("id"):
        return "its resource link has no id"
    if kind == _DEEP_LINK and not (isinstance(accepted, list) and "ltiResourceLink" in accepted):
        return "this place in the portal does not accept links to a tool (ltiResourceLink)"
    return None

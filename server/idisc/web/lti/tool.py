"""i-Disc as the portals know it: who they are, and what it remembers of them between requests."""

from typing import cast

from flask import current_app

from idisc.web.lti.keys import KeySets
from idisc.web.lti.login import Nonces
from idisc.web.lti.messages import quoted, refused
from idisc.web.lti.registrations import Registrations
from idisc.web.lti.settings_file import Platform, Registry


class Tool:
    def __init__(self, registry: Registry) -> None:
        self.registry = registry
        self.registrations = Registrations(registry)
        self.nonces = Nonces()
        self.key_sets = KeySets(registry)

    def platform(self, issuer: object, client_id: object) -> Platform:
        """A portal may leave out the client id at login, where it has only one."""
        theirs = [platform for platform in self.registrations.platforms() if platform.issuer == issuer]
        if not theirs:
            raise refused(
                f"The issuer {quoted(issuer)} is not registered. Add a [[platform]] to the LTI settings, "
                "or register the portal with the address that idisc lti prints."
            )
        fitting = [platform for platform in theirs if client_id in (None, platform.client_id)]
        if len(fitting) != 1:
            raise refused(
                f"The launch is addressed to the client id {quoted(client_id)}, which is not registered for "
                f"{issuer}. Compare client_id in the LTI settings with the portal's."
            )
        return fitting[0]


def current_tool() -> Tool:
    return cast(Tool, current_app.extensions["lti"])

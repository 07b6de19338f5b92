"""Open edX's own LTI platform, the package lti-consumer-xblock, called as its Django views call it."""

from django.conf import settings
from flask import redirect, request

from portal import Site, new_keys, posted

settings.configure(PLATFORM_NAME="Test", INSTALLED_APPS=[])

from lti_consumer.data import Lti1p3LaunchData  # noqa: E402
from lti_consumer.lti_1p3.consumer import LtiAdvantageConsumer  # noqa: E402
from lti_consumer.utils import get_data_from_cache  # noqa: E402


class OpenEdx(Site):
    """The wishes are `role` (in Open edX's words), `pick`, and `linked` to launch the last link."""

    client_id, deployment_id = "block-client", "1"

    def __init__(self, tool_url):
        super().__init__(tool_url)
        self.private_key = new_keys()[0]
        self._consumer = None

    def start(self):
        launch_url = f"{self.tool_url}/lti/launch"
        consumer = self._consumer = LtiAdvantageConsumer(
            iss=self.url,
            lti_oidc_url=f"{self.tool_url}/lti/login",
            lti_launch_url=launch_url,
            client_id=self.client_id,
            deployment_id=self.deployment_id,
            rsa_key=self.private_key,
            rsa_key_id="1",
            redirect_uris=[launch_url],
            tool_keyset_url=f"{self.tool_url}/lti/keys",
        )
        consumer.enable_deep_linking(launch_url, f"{self.url}/linked")
        if "linked" in request.args:
            consumer.set_dl_content_launch_parameters(self.links[-1]["url"], self.links[-1]["custom"])
        data = Lti1p3LaunchData("user-1", request.args["role"], "config", "block-1")
        data.message_type = "LtiDeepLinkingRequest" if "pick" in request.args else data.message_type
        return redirect(consumer.prepare_preflight_url(data))

    def auth(self):
        data = get_data_from_cache(request.args["lti_message_hint"])
        self._consumer.set_user_data(data.user_id, data.user_role)
        self._consumer.set_resource_link_claim(data.resource_link_id)
        self._consumer.set_launch_presentation_claim()
        self._consumer.set_context_claim("course-v1:Garden+G101+2026")
        form = self._consumer.generate_launch_request(request.args.to_dict())
        return posted(request.args["redirect_uri"], form)

    def keys(self):
        return self._consumer.get_public_keyset()

    def linked(self):
        self.links += self._consumer.check_and_decode_deep_linking_token(request.form["JWT"])
        return "Saved"

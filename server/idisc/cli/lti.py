import shlex
import time
from pathlib import Path

import click

from idisc.cli.options import PATH, web_address
from idisc.cli.terminal import counted, tell, warn

_INVITATION = """\
For the administrator of Moodle or Canvas, to paste while the server runs (LTI Dynamic Registration):

  {url}lti/register/{code}

It is good once, until {day}. Whoever has it can let a portal in, so send it privately.
"""
_INSTRUCTIONS = """\
For a portal that is set up by hand, such as Open edX (LTI 1.3):

  Tool URL, target link URI      {url}lti/launch
  Login initiation URL           {url}lti/login
  Redirection URI                {url}lti/launch
  Content selection URL          {url}lti/launch
  Public key set URL             {url}lti/keys
  Deep linking                   supported
  Names, e-mail, grades          not needed

  Canvas reads all of this from  {url}lti/canvas.json

For a portal that cannot fetch the key set, the public key:

{public_key}"""


@click.command()
@click.argument("settings", type=PATH)
@click.option(
    "--public-url",
    metavar="URL",
    callback=web_address,
    help="The server's address as the portal's users reach it.",
)
def lti(settings: Path, public_url: str | None) -> None:
    """Set up launches from a portal such as Moodle or Canvas.

    Creates the settings file SETTINGS and a key beside it, unless they exist, and prints the address
    that the portal's administrator has to paste. Once that is used, run this again for another portal.
    """
    from idisc.web.lti.registrations import Registrations
    from idisc.web.lti.settings_file import create_registry, read_registry

    if not settings.exists():
        if not public_url:
            raise click.UsageError(
                "A new settings file needs --public-url, such as https://disc.example.edu/."
            )
        key = create_registry(settings, public_url)
        tell(f"Wrote {settings}. Keep its key, {key}, secret and in your backups.\n")
    registry = read_registry(settings)
    if public_url and public_url != registry.public_url:
        raise click.ClickException(
            f"{settings} already has public_url {registry.public_url}. Change it there."
        )
    registrations = Registrations(registry)
    try:
        code, expires_s = registrations.invite()
        day = time.strftime("%Y-%m-%d", time.localtime(expires_s))
        click.echo(_INVITATION.format(url=registry.public_url, code=code, day=day))
    except OSError as error:
        warn(
            [f"{registrations.folder}: {error.strerror}. Without this folder no portal can register itself."]
        )
    click.echo(_INSTRUCTIONS.format(url=registry.public_url, public_key=registry.public_key))
    if not registry.public_url.startswith("https:"):
        tell("Browsers let a portal launch only an https address, or one on their own machine.", "yellow")
    platforms = registrations.platforms()
    tell(f"{counted(len(platforms), 'portal')} registered{':' if platforms else '.'}")
    for platform in platforms:
        tell(f"  {platform.issuer}, client id {platform.client_id}")
    tell(f"Start the server with: idisc serve PATH --lti {shlex.quote(str(settings))}")

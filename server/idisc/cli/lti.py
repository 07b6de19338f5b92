import shlex
from pathlib import Path

import click

from idisc.cli.options import PATH, web_address
from idisc.cli.terminal import counted, tell

_INSTRUCTIONS = """\
For the portal's administrator (LTI 1.3):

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

    Creates the settings file SETTINGS and a key beside it, unless they exist, and prints what the
    portal's administrator has to paste.
    """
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
    click.echo(_INSTRUCTIONS.format(url=registry.public_url, public_key=registry.public_key))
    if not registry.public_url.startswith("https:"):
        tell("Browsers let a portal launch only an https address, or one on their own machine.", "yellow")
    tell(
        f"{counted(len(registry.platforms), 'portal')} registered. Enter what the administrator gets back in "
        f"{settings},\nthen run: idisc serve PATH --lti {shlex.quote(str(settings))}"
    )

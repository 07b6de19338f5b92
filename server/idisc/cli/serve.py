import os
import re
import secrets
from ipaddress import IPv4Network, IPv6Network, ip_network
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile

import click

from idisc.cli.options import PATH, reading, require, web_address
from idisc.cli.terminal import tell
from idisc.maps.options import Options
from idisc.maps.processes import CORES, start_worker
from idisc.web.settings import LOOPBACK, Settings

EXAMPLE = Path(__file__).parents[1] / "example" / "algorithms"
_DEFAULTS = Settings()


def _origins(
    _context: click.Context, _parameter: click.Parameter, values: tuple[str, ...]
) -> tuple[str, ...]:
    origins = []
    for value in values:
        origin = value.lower().removesuffix("/")
        if not re.fullmatch(r"https?://(\*\.)?[a-z0-9.-]+(:[0-9]+)?", origin):
            raise click.BadParameter(f"{value} is not like https://lms.example.edu or https://*.example.edu.")
        # As browsers write it.
        origins.append(origin.removesuffix(":443" if origin.startswith("https") else ":80"))
    return tuple(origins)


def instructor_key() -> str:
    key = os.environ.get("IDISC_KEY", "").strip() or secrets.token_urlsafe(24)
    if not re.fullmatch("[!-~]+", key):
        raise click.ClickException("IDISC_KEY may hold only ASCII letters, digits and punctuation.")
    return key


def _begin_if_new(path: Path) -> None:
    from idisc.edits.blank import write_blank
    from topicmaps.courses.text import title_from_file

    if path.is_dir() and not any(path.glob("[!.]*")):
        path /= f"{path.resolve().name}.xtm"
    if path.suffix.lower() == ".xtm" and not os.path.lexists(path):
        write_blank(path, title_from_file(path.stem))
        tell(f"Began an empty map, {path}.")


def _prepare_uploads(folder: Path, paths: tuple[Path, ...]) -> None:
    for path in paths:
        if folder.resolve().is_relative_to(path.resolve()) or path.resolve().is_relative_to(folder.resolve()):
            raise click.UsageError(f"Serving {path} would show private uploads. Keep it apart from {folder}.")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        TemporaryFile(dir=folder).close()
    except OSError as error:
        raise click.ClickException(f"Uploads cannot be kept in {folder}: {error.strerror}.") from None


def _temporary_record() -> str:
    folder = TemporaryDirectory(prefix="idisc-simulated-", ignore_cleanup_errors=True)
    return f"sqlite:///{click.get_current_context().with_resource(folder)}/record.db"


def _is_map(value: str) -> bool:
    """Whether what follows --record is a PATH, as in `idisc serve --record notes`."""
    return os.path.exists(value) and not value.lower().endswith((".db", ".sqlite", ".sqlite3"))  # noqa: PTH110


@click.command()
@click.argument("paths", metavar="[PATH]...", nargs=-1, type=PATH)
@click.option("--host", default=_DEFAULTS.host, show_default=True, help="0.0.0.0 lets other machines in.")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=_DEFAULTS.port,
    show_default=True,
    help="0 takes a free one.",
)
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
@reading
@click.option("--public-url", metavar="URL", callback=web_address, help="The address that visitors use.")
@click.option(
    "--embed-origin",
    "embed_origins",
    metavar="ORIGIN",
    multiple=True,
    callback=_origins,
    help="Let only this site embed the viewer. Repeatable.",
)
@click.option(
    "--trust-proxy",
    "proxies",
    metavar="NETWORK",
    multiple=True,
    type=ip_network,
    help="Believe X-Forwarded headers from here, as from loopback. Repeatable.",
)
@click.option(
    "--rate-limit",
    "requests_per_s",
    metavar="N",
    type=click.IntRange(1),
    default=_DEFAULTS.requests_per_s,
    show_default=True,
    help="Requests a second from one address.",
)
@click.option("--lti", metavar="SETTINGS", type=PATH, help="Take launches from the portals in this file.")
@click.option("--edit", is_flag=True, help="Let instructors edit the maps in the browser.")
@click.option(
    "--uploads", metavar="FOLDER", type=PATH, help="Let instructors upload maps, and keep them here."
)
@click.option(
    "--max-upload",
    "upload_mb",
    metavar="MB",
    type=click.IntRange(1),
    default=_DEFAULTS.upload_mb,
    show_default=True,
    help="The size of one upload.",
)
@click.option(
    "--max-uploads-total",
    "uploads_total_mb",
    metavar="MB",
    type=click.IntRange(1),
    default=_DEFAULTS.uploads_total_mb,
    show_default=True,
    help="The size of all uploads together.",
)
@click.option(
    "--record",
    metavar="[DATABASE_URL]",
    is_flag=False,
    flag_value="",
    help="Let students join classes, and keep their record: in a file, or in this database.",
)
@click.option("--simulate", is_flag=True, help="Try the class view on a simulated class. Nothing is kept.")
def serve(
    paths: tuple[Path, ...],
    host: str,
    port: int,
    no_browser: bool,
    options: Options,
    public_url: str | None,
    embed_origins: tuple[str, ...],
    proxies: tuple[IPv4Network | IPv6Network, ...],
    requests_per_s: int,
    lti: Path | None,
    edit: bool,
    uploads: Path | None,
    upload_mb: int,
    uploads_total_mb: int,
    record: str | None,
    simulate: bool,
) -> None:
    """Show maps in the browser, and follow edits to them.

    A PATH is a topic map, lecture material, or a folder of maps. With none, an example course is shown.
    """
    if simulate:
        if record is not None or lti:
            raise click.UsageError(
                "A simulated class is kept apart from real ones. Leave out --record and --lti."
            )
        record = _temporary_record()
    elif record and _is_map(record):
        paths, record = (*paths, Path(record)), ""
    if edit and not paths and not uploads:
        raise click.UsageError("Name the course or map to edit, or a new one such as my-course.xtm.")
    for path in paths:
        if edit:
            _begin_if_new(path)
        require(path)
    if uploads:
        _prepare_uploads(uploads, paths)
    edit = edit or bool(uploads)
    key = instructor_key() if edit or record is not None else None
    settings = Settings(
        host,
        port,
        public_url,
        embed_origins,
        (*LOOPBACK, *proxies),
        requests_per_s,
        lti,
        edit,
        key,
        uploads,
        upload_mb,
        uploads_total_mb,
        record,
    )

    # With a second core, it imports its libraries while this process looks for the maps.
    worker = start_worker() if CORES > 1 else None
    from idisc.maps.catalog import Catalog

    catalog = Catalog(paths if paths or uploads else (EXAMPLE,), options, worker)
    # The workers read while the server's libraries are imported.
    catalog.begin()
    from idisc.cli.serve_output import run

    run(catalog, settings, open_browser=not no_browser, simulate=simulate)

"""A small map for the server's tests: plants, their pests, and material of every kind."""

from xml.sax.saxutils import escape, quoteattr

VIDEO = bytes(range(256)) * 4096
SCRIPT = "<script>document.title = 'ran'; localStorage.setItem('ran', 'yes')</script>"
MATERIAL = {
    "notes/größe 1.html": f"<!doctype html><title>Größe</title><h1>Größe</h1>{SCRIPT}".encode(),
    "drawing.svg": f'<svg xmlns="http://www.w3.org/2000/svg">{SCRIPT}</svg>'.encode(),
    "slides.pdf": b"%PDF-1.4\n%%EOF\n",
    "talk.mp4": VIDEO,
    "sample.js": b"alert(1)\n",
}
TITLE = 'The <b>garden</b> & "its" pests'


def topic(topic_id, name, kind=None, more=""):
    types = f'<instanceOf><topicRef href="#{kind}"/></instanceOf>' if kind else ""
    return f'<topic id="{topic_id}">{types}<name><value>{escape(name)}</value></name>{more}</topic>\n'


def eats(pest, plant):
    roles = "".join(
        f'<role><type><topicRef href="#{role}"/></type><topicRef href="#{player}"/></role>'
        for role, player in (("eater", pest), ("food", plant))
    )
    return f'<association><type><topicRef href="#eats"/></type>{roles}</association>\n'


def xtm(more="", title=TITLE):
    links = "".join(
        '<occurrence><type><topicRef href="#material"/></type>'
        f"<resourceRef href={quoteattr(name.replace(' ', '%20'))}/></occurrence>"
        for name in [*MATERIAL, "../outside.txt"]
    )
    vocabulary = ("plant", "pest", "eats", "eater", "food", "material")
    return "".join(
        [
            '<topicMap xmlns="http://www.topicmaps.org/xtm/" version="2.1" reifier="#garden">\n',
            topic("garden", title),
            *(topic(name, name) for name in vocabulary),
            topic("rose", "Rose", "plant", "<name><value>Rosa</value></name>" + links),
            topic("rosemary", "Rosemary", "plant"),
            topic("möhre", "Möhre", "plant"),
            topic("aphid", "Aphid", "pest"),
            topic("slug", "Slug", "pest"),
            eats("aphid", "rose"),
            eats("aphid", "möhre"),
            eats("slug", "möhre"),
            more,
            "</topicMap>\n",
        ]
    )


def plant(folder, name="garden", title=TITLE):
    """Write the map with its material, and a file that it does not refer to."""
    for relative, content in (MATERIAL | {"exam.txt": b"secret", "../outside.txt": b"secret"}).items():
        (folder / relative).parent.mkdir(parents=True, exist_ok=True)
        (folder / relative).write_bytes(content)
    path = folder / f"{name}.xtm"
    path.write_text(xtm(title=title), encoding="utf-8")
    return path

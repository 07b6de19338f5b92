import socket
import zipfile
from io import BytesIO

import pytest

import topicmaps
from topicmaps import psi
from topicmaps.formats.concept_maps import is_concept_map

SKOS = "@prefix skos: <http://www.w3.org/2004/02/skos/core#> . @prefix : <http://example.org/> .\n"
CXL = """<cmap xmlns="http://cmap.ihmc.us/xml/cmap/" xmlns:dc="urn:dc"><res-meta><dc:title>Light</dc:title>
    </res-meta><map><concept-list><concept id="2L" label="Lenses" short-comment="They focus."/>
    <concept id="1R" label="Light&#xa;rays"/><concept id="m" label="Mirrors"/><concept id="i" label="Images"/>
    <concept id="x" label="Spoons"/></concept-list>
    <linking-phrase-list><linking-phrase id="p" label="meet"/><linking-phrase id="q" label="form"/>
    <linking-phrase id="r" label="Form "/><linking-phrase id="s" label="????"/></linking-phrase-list>
    <connection-list>{}</connection-list></map></cmap>""".format(
    "".join(
        '<connection from-id="{}" to-id="{}"/>'.format(*pair.split())
        for pair in ("1R p", "p 2L", "p m", "2L q", "q i", "m r", "r i", "x s", "s m")
    )
)
MIND_MAP = """<map version="freeplane 1.9"><node TEXT="Optics" ID="ID_1">
    <node ID="ID_2" LINK="sheets/a b.pdf"><richcontent TYPE="NODE"><html><head><style>p{}</style></head>
    <body><p>Thin&nbsp;</p><p>lenses</p></body></html></richcontent>
    <richcontent TYPE="NOTE"><html><body>They focus.</body></html></richcontent>
    <arrowlink DESTINATION="ID_3" MIDDLE_LABEL="resemble"/><arrowlink DESTINATION="ID_4"/></node>
    <node TEXT=""><node TEXT="Mirrors&#x0;" ID="ID_3" LINK="#ID_2"/></node>
    <node TEXT="SECRET" ID="ID_4" NodeVisibility="HIDDEN"><node TEXT="SECRET too"/></node></node></map>"""
OPML = """<opml version="2.0"><head><title>Optics</title></head><body>
    <outline text="Waves"><outline text="&lt;b&gt;Summary&lt;/b&gt;" _note="In short"/></outline>
    <outline text="Rays" url="https://example.org/"><outline text="Summary"/></outline>
    <outline text="SECRET" isComment="true"><outline text="SECRET too"/></outline></body></opml>"""
THESAURUS = f"""{SKOS} :s a skos:ConceptScheme; skos:prefLabel "Optics"@en; skos:hasTopConcept :rays .
    :rays skos:prefLabel "Rays"@en, "Strahlen"@de; skos:narrower :lens, :mirror .
    :lens skos:prefLabel "Lenses"@en; skos:altLabel "Glasses"@en; skos:broader :rays; skos:related :mirror .
    :mirror skos:prefLabel "Mirrors"@en; skos:related :lens; skos:definition "They reflect."@en ."""


def name(topic):
    return topic.names[0].value


def pairs(topic_map, kind=psi.CONTAINS):
    found = (each for each in topic_map.associations if kind in each.type.subject_identifiers)
    return {tuple(name(role.player) for role in each.roles) for each in found}


def propositions(topic_map):
    found = (each for each in topic_map.associations if psi.CONTAINS not in each.type.subject_identifiers)
    return {(name(each.roles[0].player), name(each.type), name(each.roles[1].player)) for each in found}


def values(topic, kind):
    return [each.value for each in topic.occurrences if kind in each.type.subject_identifiers]


def project(files):
    with zipfile.ZipFile(packed := BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for key, content in files.items():
            archive.writestr(key, content)
    return packed.getvalue()


def layer(label):
    topic = f'<topic id="t"><name><value>{label}</value></name></topic>'
    return f'<topicMap xmlns="http://www.topicmaps.org/xtm/" version="2.0">{topic}</topicMap>'


def test_the_rings_of_a_concept_map_follow_its_propositions(read_text, topics_of):
    topic_map = read_text(CXL)
    assert pairs(topic_map) == {
        *(("Light rays", "Lenses"), ("Light rays", "Mirrors"), ("Lenses", "Images"), ("Mirrors", "Spoons"))
    }
    assert propositions(topic_map) == {
        *(("Light rays", "meet", "Lenses"), ("Light rays", "meet", "Mirrors")),
        *(("Lenses", "form", "Images"), ("Mirrors", "form", "Images"), ("Spoons", "leads to", "Mirrors")),
    }
    assert len({each.type for each in topic_map.associations}) == 4
    assert values(topics_of(topic_map)["n2L"], psi.DESCRIPTION) == ["They focus."]
    assert (name(topic_map.reifier), topic_map.warnings) == ("Light", [])


def test_in_a_cycle_the_concept_drawn_highest_is_the_main_one(read_text):
    topic_map = read_text("""<cmap><map><concept-list><concept id="a" label="Rain"/>
        <concept id="b" label="Sea"/></concept-list><connection-list><connection from-id="a" to-id="b"/>
        <connection from-id="b" to-id="a"/></connection-list><concept-appearance-list>
        <concept-appearance id="a" y="90"/><concept-appearance id="b" y="10"/>
        </concept-appearance-list></map></cmap>""")
    assert pairs(topic_map) == {("Sea", "Rain")}


def test_the_xtm_that_cmaptools_exports_reads_as_its_concept_map(read_text, topics_of, tmp_path):
    def word(text):
        return f'<subjectIndicatorRef xlink:href="{psi.CMAPTOOLS}{text}"/>'

    labels = {"1a": "Rays", "1b": "Lenses", "1c": "Images", "1p": "lead to", "1q": "lead\nto"}
    text = "".join(
        f'<topic id="{key}"><instanceOf>{word("linkingPhrase" if key > "1o" else "concept")}</instanceOf>'
        f"<baseName><baseNameString>{label}</baseNameString></baseName></topic>"
        for key, label in labels.items()
    )
    for source, phrase, target in ("apb", "bqc"):
        text += f'<association id="{phrase}"><instanceOf><topicRef xlink:href="#1{phrase}"/></instanceOf>'
        for role, key in (("incoming", source), ("outgoing", target)):
            text += f'<member><roleSpec>{word(role)}</roleSpec><topicRef xlink:href="#1{key}"/></member>'
        text += "</association>"
    topic_map = read_text(text, "a.xtm", xtm=1)
    assert is_concept_map(tmp_path / "a.xtm")
    assert pairs(topic_map) == {("Rays", "Lenses"), ("Lenses", "Images")}
    assert len({each.type for each in topic_map.associations}) == 2
    assert (name(topics_of(topic_map)["1b"]), topic_map.warnings) == ("Lenses", [])


def test_a_mind_map_keeps_its_branches_notes_arrows_and_links(read_text, topics_of):
    topic_map = read_text(MIND_MAP)
    assert pairs(topic_map) == {("Optics", "Thin lenses"), ("Optics", "Mirrors")}
    assert propositions(topic_map) == {
        *(("Thin lenses", "resemble", "Mirrors"), ("Mirrors", "refers to", "Thin lenses"))
    }
    lenses = topics_of(topic_map)["ID_2"]
    assert (values(lenses, psi.DESCRIPTION), values(lenses, psi.POSITION)) == (["They focus."], ["2"])
    assert values(lenses, psi.MATERIAL)[0].endswith("/sheets/a%20b.pdf")


def test_an_outline_keeps_namesakes_apart(read_text, topics_of):
    topic_map = read_text(OPML)
    assert pairs(topic_map) == {("Waves", "Summary"), ("Rays", "Summary")}
    assert {"summary", "summary-2"} < topics_of(topic_map).keys()
    assert name(topic_map.reifier) == "Optics"


@pytest.mark.parametrize("text", [CXL, MIND_MAP, OPML, THESAURUS])
def test_a_concept_map_converts_whole_and_without_what_is_hidden(read_text, tmp_path, canonical, text):
    topic_map = read_text(text, "map.xtm")
    topicmaps.write(topic_map, tmp_path / "map.xtm")
    assert "SECRET" not in (tmp_path / "map.xtm").read_text() + str(topic_map.warnings)
    assert canonical(topicmaps.read(tmp_path / "map.xtm")) == canonical(topic_map)
    assert pairs(topicmaps.read(tmp_path / "map.xtm")) == pairs(topic_map)


def test_a_thesaurus_keeps_its_tree_and_its_languages(read_text, topics_of):
    topic_map = read_text(THESAURUS)
    assert pairs(topic_map) == {("Strahlen", "Lenses"), ("Strahlen", "Mirrors")}
    assert propositions(topic_map) == {("Lenses", "is related to", "Mirrors")}
    rays = topics_of(topic_map)["rays"]
    assert {(each.value, *map(name, each.scope)) for each in rays.names} == {
        ("Rays", "en"),
        ("Strahlen", "de"),
    }
    assert rays.subject_identifiers == ["http://example.org/rays"]


OWL = "http://www.w3.org/2002/07/owl#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
ONTOLOGIES = [
    f"""PREFIX owl: <{OWL}> PREFIX rdfs: <{RDFS}> PREFIX : <urn:o#>
    <urn:o> a owl:Ontology; owl:imports <http://example.org/more> . :Lens rdfs:subClassOf owl:Thing .
    :Old a owl:Class; owl:deprecated true; rdfs:subClassOf :Lens . :Focus a owl:Class .
    :ThinLens owl:equivalentClass [ owl:intersectionOf
        (:Lens [ owl:onProperty :hasPoint; owl:someValuesFrom :Focus ]) ]; a owl:Class .""",
    f"""<!DOCTYPE r [<!ENTITY o "urn:o#">]><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"
    xmlns="{OWL}" xmlns:s="{RDFS}"><Class rdf:about="&o;Focus"/><Class rdf:about="&o;ThinLens">
    <s:subClassOf rdf:resource="&o;Lens"/><s:subClassOf><Restriction><onProperty rdf:resource="&o;hasPoint"/>
    <someValuesFrom rdf:resource="&o;Focus"/></Restriction></s:subClassOf></Class></rdf:RDF>""",
    f"""<Ontology xmlns="{OWL}" ontologyIRI="urn:o"><Prefix name="" IRI="urn:o#"/>
    <Declaration><Class IRI="#Focus"/></Declaration><SubClassOf><Class IRI="#ThinLens"/>
    <ObjectIntersectionOf><Class abbreviatedIRI=":Lens"/><ObjectSomeValuesFrom>
    <ObjectProperty IRI="#hasPoint"/><Class IRI="#Focus"/></ObjectSomeValuesFrom></ObjectIntersectionOf>
    </SubClassOf><Declaration><Class IRI="#Lens"/></Declaration></Ontology>""",
    f"""{{"@context": {{"@vocab": "{OWL}", "sub": "{RDFS}subClassOf"}}, "@graph": [
    {{"@id": "urn:o#Focus", "@type": "Class"}}, {{"@id": "urn:o#ThinLens", "sub": [{{"@id": "urn:o#Lens"}},
    {{"onProperty": {{"@id": "urn:o#hasPoint"}}, "someValuesFrom": {{"@id": "urn:o#Focus"}}}}]}}]}}""",
]


@pytest.mark.parametrize("text", ONTOLOGIES, ids=["Turtle", "RDF/XML", "OWL/XML", "JSON-LD"])
def test_a_class_tree_reads_alike_in_every_syntax(read_text, monkeypatch, text):
    monkeypatch.delattr(socket, "getaddrinfo")
    topic_map = read_text(text)
    assert pairs(topic_map) == {("Lens", "Thin Lens")}
    assert propositions(topic_map) == {("Thin Lens", "has point", "Focus")}
    assert [each.code for each in topic_map.warnings] == ["unread-import"] * ("imports" in text)


def test_no_context_and_no_entity_is_loaded(refusal, tmp_path):
    (other := tmp_path / "other").write_text("{}")
    for context in ('"{}"', '[{{}}, ["{}"]]', '{{"@import": "{}"}}'):
        assert "not fetched" in refusal(f'{{"@context": {context.format(other.as_uri())}}}').message
    text = f'<!DOCTYPE r [<!ENTITY x SYSTEM "{other.as_uri()}">]><rdf:RDF xmlns:rdf="urn:r">&x;</rdf:RDF>'
    assert "never loaded" in refusal(text).message


@pytest.mark.parametrize(
    ("text", "message", "line"),
    [
        (SKOS + "\n:a skos:prefLabel .", "RDF cannot be read", 3),
        (SKOS + ':a :b "c" .', "without SKOS concepts or OWL classes", None),
        ("Prefix(:=<urn:o#>)", "Save it as Turtle", None),
        ('<opml><body>\n<outline text="a & b"/></body></opml>', "Write & as &amp;", 2),
        ("<cmap><map/></cmap>", "no concepts", None),
    ],
)
def test_a_faulty_concept_map_is_refused_with_its_cause(refusal, text, message, line):
    problem = refusal(text)
    assert (message in problem.message, problem.line) == (True, line)


def test_a_wandora_project_gives_its_visible_layers(read_text):
    files = {f"layer{at}/topicmap.xtm": layer(label) for at, label in enumerate(["Rays", "SECRET", "Waves"])}
    files["options.xml"] = "<options><layer1><name>b</name><visiblity>false</visiblity></layer1></options>"
    topic_map = read_text(project(files))
    assert [[each.value for each in topic.names] for topic in topic_map.topics if topic.names] == [
        *(["Rays"], ["Waves"])
    ]


def test_a_project_is_unpacked_within_the_limits(refusal):
    assert "limit" in refusal(project({"layer0/topicmap.xtm": " " * 9_000_000})).message


def test_in_a_folder_the_content_must_agree_with_the_extension(tmp_path):
    files = {"a.mm": MIND_MAP, "b.mm": "#import <x.h>", "c.ttl": THESAURUS, "d.rdf": "<RDF/>", "e.txt": OPML}
    for key, text in files.items():
        (tmp_path / key).write_text(text)
    assert [key for key in files if is_concept_map(tmp_path / key)] == ["a.mm", "c.ttl"]


def test_a_class_with_only_a_translated_label_is_also_called_by_its_identifier(read_text, topics_of):
    topic_map = read_text(
        f'@prefix s: <{RDFS}> . <urn:o#ThinLens> s:subClassOf <urn:o#Lens>; s:label "Linse"@de .'
    )
    assert [each.value for each in topics_of(topic_map)["ThinLens"].names] == ["Thin Lens", "Linse"]

"""What PreTeXt calls its divisions and blocks, and the numbers that it gives them."""

from collections import Counter

from lxml import etree

from topicmaps.courses.readers.pretext.publication import PROJECTS, Publication

DIVISIONS = (
    *("part", "chapter", "appendix", "preface", "section", "subsection", "subsubsection", "slide"),
    *("exercises", "worksheet", "handout", "reading-questions", "glossary", "references"),
)
NUMBERED_BLOCKS = (
    *("theorem", "corollary", "lemma", "algorithm", "proposition", "claim", "fact", "identity", "definition"),
    *("axiom", "conjecture", "principle", "heuristic", "hypothesis", "assumption", "example", "question"),
    *("problem", "remark", "convention", "note", "observation", "warning", "insight", "computation"),
    *("technology", "data", "openproblem", "exercise", "figure", "table", "listing", "list", *PROJECTS),
)
_LANGUAGES = ("fr", "es", "de", "pt", "it")
_WORDS = {
    "chapter": "Chapitre Capítulo Kapitel Capítulo Capitolo",
    "section": "Section Sección Abschnitt Seção Paragrafo",
    "subsection": "Sous-section Subsección Unterabschnitt Subseção Sottoparagrafo",
    "preface": "Préface Prefacio Vorwort Prefácio Prefazione",
    "exercises": "Exercices Ejercicios Aufgaben Exercícios Esercizi",
    "exercise": "Exercice Ejercicio Aufgabe Exercício Esercizio",
    "references": "Références Referencias Literatur Referências Bibliografia",
    "glossary": "Glossaire Glosario Glossar Glossário Glossario",
    "theorem": "Théorème Teorema Satz Teorema Teorema",
    "corollary": "Corollaire Corolario Korollar Corolário Corollario",
    "lemma": "Lemme Lema Lemma Lema Lemma",
    "proposition": "Proposition Proposición Proposition Proposição Proposizione",
    "definition": "Définition Definición Definition Definição Definizione",
    "example": "Exemple Ejemplo Beispiel Exemplo Esempio",
    "remark": "Remarque Observación Bemerkung Observação Osservazione",
    "proof": "Démonstration Demostración Beweis Demonstração Dimostrazione",
    "figure": "Figure Figura Abbildung Figura Figura",
    "table": "Table Tabla Tabelle Tabela Tabella",
    "hint": "Indice Pista Hinweis Dica Suggerimento",
    "answer": "Réponse Respuesta Antwort Resposta Risposta",
    "solution": "Solution Solución Lösung Solução Soluzione",
}


class Names:
    def __init__(self, root: etree._Element, language: str, publication: Publication) -> None:
        at = _LANGUAGES.index(language[:2]) if language[:2] in _LANGUAGES else None
        self._words = {} if at is None else {tag: words.split()[at] for tag, words in _WORDS.items()}
        self._words |= {each.get("element", ""): each.text or "" for each in root.iter("rename")}
        self._publication = publication
        self.numbers: dict[etree._Element, str] = {}
        self._counts: Counter[tuple[str, ...]] = Counter()

    def kind(self, element: etree._Element) -> str:
        return self._words.get(str(element.tag)) or str(element.tag).replace("-", " ").title()

    def full(self, element: etree._Element) -> str:
        return f"{self.kind(element)} {self.numbers.get(element, '')}".strip()

    def number(self, element: etree._Element, above: tuple[str, ...] = ()) -> None:
        """Blocks are counted through a section, unless the publication file says otherwise."""
        for child in element:
            place, tag = above, child.tag
            if tag in ("chapter", "appendix") or (tag in DIVISIONS and tag not in ("part", "preface")):
                count = self._count("appendix" if tag == "appendix" else "division", *above)
                if tag == "chapter":
                    count += self._setting("divisions", "chapter-start", 1) - 1
                place = (*above, chr(64 + min(count, 26)) if tag == "appendix" else str(count))
                self.numbers[child] = ".".join(place)
            elif (
                tag == "exercise"
                and next(child.iterancestors("exercises", "worksheet", "reading-questions"), None) is not None
            ):
                self.numbers[child] = ".".join((*above, str(self._count("exercises", *above))))
            elif tag == "biblio":
                self.numbers[child] = str(self._count("biblio", *above))
            elif tag in NUMBERED_BLOCKS or tag in ("men", "mdn") or child.get("number") == "yes":
                group = "projects" if tag in PROJECTS else "blocks" if tag in NUMBERED_BLOCKS else "equations"
                stem = above[: self._setting(group, "level", 2)]
                self.numbers[child] = ".".join((*stem, str(self._count(group, *stem))))
            self.number(child, place)

    def _count(self, *key: str) -> int:
        self._counts[key] += 1
        return self._counts[key]

    def _setting(self, name: str, attribute: str, default: int) -> int:
        value = self._publication.value(f"numbering/{name}", attribute)
        return int(value) if value.isdecimal() and len(value) < 4 else default

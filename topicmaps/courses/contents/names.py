"""What the name of a file or folder says of its purpose, in the languages that courses are written in."""

import re
import unicodedata
from functools import lru_cache
from itertools import dropwhile
from pathlib import Path

from topicmaps.courses.encodings import readable
from topicmaps.courses.readers.registry import entries, kind_of, reader_of

PICTURES = (".png", ".jpg", ".jpeg", ".gif", ".svg", ".webp", ".avif", ".eps")

_SOLUTIONS = (
    r"solutions?|solns?|sols?|answers?|answerkeys?|solved|(muster)?l(o|oe)sung(en)?|corriges?|corrections?"
    r"|solucion(es|ario)?|respuestas|resuelt[oa]s?|soluzion[ei]|soluc(ao|oes)|gabaritos?|respostas"
    r"|uitwerking(en)?|oplossing(en)?|antwoorden|rozwiazani[ae]|reseni|losningar|facit"
    r"|решени[ея]|ответы|答案|解答|题解|정답|해답"
)
_DRAFTS = (
    r"drafts?|wip|unpublished|entw(u|ue)rfe?|brouillons?|borrador(es)?"
    r"|bozz[ae]|rascunhos?|черновики?|草稿|下書き"
)
_STAFF = (
    r"instructor(e?s)?|teachers?|staff|private?|secrets?|hidden|confidential|internal|intern|grading|grades|rosters?"
    r"|gradebook|submissions|submitted|autograded|dozent(en)?|lehrer|noten|enseignants?|prive|profesor(es)?|privad[oa]|docent[ei]s?"
    r"|calificaciones|преподавател[юья]|оценки|教师|教師|成绩"
)
_TASKS = (
    r"hw|homeworks?|ex|exo|exercises?|exercices?|labs?|exams?|examen(es|s)?|quiz(zes)?|tests?|midterms?|finals?"
    r"|assignments?|problems?|ps|psets?|sheets?|worksheets?|challenges?|puzzles?|walkthroughs?"
    r"|tasks?|tutorials?|practice|projects?|papers?|td|tp"
    r"|(u|ue)bung(en|sblatt)?|blatt|aufgaben?|klausur(en)?|ejercicios?|taller(es)?|practicas?|esercizi|exercicios?|listas?"
    r"|задач[иа]?|задани[яе]|дз|作业|习题|演習|課題"
)
_FILLERS = (
    r"[a-z]|and|with|to|for|the|only|my|all|mit|und|avec|des?|con|y|keys?|notes?|guides?|manuals?|sample|model"
    r"|materials?|resources|files|version|week|ch|chapter|part|section|lecture|session|day|teaching|для"
)
_PURPOSES = {"solutions": _SOLUTIONS, "a draft": _DRAFTS, "that it is for teachers": _STAFF}
_TEACHING = re.compile(
    rf"(?!(project|test|paper|final|task)s?$)({_TASKS})|lec(t|ture)?s?|slides?|decks?|notes|lessons?|weeks?|handouts?|presentations?|notebooks?"
    r"|seminars?|vorlesung(en)?|folien|skript|cours|diapo\w*|clases?|temas?|lezion[ei]|aulas?|лекци[яи]|слаиды"
    r"|讲义|课件|講義"
)
_FIGURES = re.compile(
    r"fig(ure|ura)?s?|im(a?ge?|agen(e|s)?)s?|immagini|pic(ture)?s?|plots?|graphics?|diagrams?|logos?"
    r"|icons?|photos?|illustrations?|bilder|abb(ildungen)?|grafik(en)?"
    r"|assets|static|media|attachments?|tikz|covers?|рисунки|图片"
)
_TOOLING = re.compile(
    r"vendor|third party|libs?|site libs|plugins?|themes?|templates?|layouts?|archetypes|overrides"
    r"|styles|css|js|fonts?"
    r"|dist|build|target|public|output|reveal( js)?( \d+)*|javadoc|doxygen|.+ (files|cache)"
)
_SOFTWARE = re.compile(
    r"(source ?)?codes?|src|scripts?|tools?|utils?|bin|data(sets?)?|docker|ci|tests?|config"
)
_SUPERSEDED = re.compile(
    r"old|attic|archive[ds]?|deleted|backups?|bak|obsolete|deprecated|trash|tmp|temp|unused|legacy|sandbox|alt|архив"
)
_CHORES = {"template", "errata", "cover", "preamble", "header", "macros", "vorlage", "plantilla", "modele"}
_PACKAGING = re.compile(
    r"docs?|documents|notes|(jupyter |ipython )?notebooks?|nbs|ipynbs?|\w*book|contents?|chapters|lessons"
    r"|(lecture )?(lectures|notes|slides)|manuscript|src|sources?|texts?|tutorials?|course|materials?"
    r"|md|markdown"
    r"|pages|posts|articles|pdfs?|pptx?|cours|curso|clases|aulas|capitulos|skript|folien|лекции|课件|讲义"
)
_FORMAT = re.compile(
    r"slides?|slideshow|deck|notes?|notebooks?|handouts?|presentation|lecture|lesson|main|index|readme|chapter"
    r"|pdf|html|pptx?|ipynb|md|rmd|tex|docx?|code|source|videos?|youtube|recording|github|nbviewer|colab|binder"
    r"|jupyter|link|here|click|open|view|read|download|online|in|on|folien|diapositivas|aqui|ici|hier|ver"
    r"|слаиды|презентация|конспект|видео|ссылка|课件|讲义|视频|链接|代码|下载"
)
_CONTENTS = re.compile(
    r"(\d+ )?((course |table of |tabla de )?(contents?|contenidos?|outline)|toc|sommaire|table des matieres"
    r"|indice|sumario|temario|inhalt(sverzeichnis)?|оглавление|содержание|目录|目錄|目次|목차)"
)
_FRAME = re.compile(
    r"intro(duction|duccion|ducao)?|preface|preamble|foreword|prologue|overview|syllabus|setup|conclusions?|epilogue"
    r"|afterword|postface|appendix|appendices|glossary|einleitung|vorwort|anhang|annexes?|введение|前言|序言?|附录\w*"
)
_LANGUAGE_NAMES = re.compile(
    r"arabic|bengali|chinese|dutch|french|german|greek|hebrew|hindi|indonesian|italian|japanese|korean|persian"
    r"|polish|portuguese|russian|spanish|turkish|ukrainian|uzbek|vietnamese"
)
_TRANSLATIONS = re.compile(r"translations?|i18n|l10n|locales?|translated images")
_LANGUAGE = re.compile(
    r"(?i)(ar|bn|cn|de|el|en|es|fa|fr|gr|he|hi|hu|it|ja|jp|ko|kr|nl|pl|pt|ro|ru|sp|sv|tr|tw|ua|uk|vi|zh)"
    r"([-_]([a-z]{2}|han[st]))?"
)


def words(name: str) -> list[str]:
    """In lower case and without accents, split at digits and at capitals too."""
    name = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", readable(name))
    letters = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", name.casefold()))
    return re.findall(r"\d+|[^\W\d_]+", unicodedata.normalize("NFC", letters))


def private_purpose(path: Path) -> str:
    """ "Solutions" says so only among words for tasks, and not in "Solutions of the wave equation"."""
    is_folder = path.is_dir()
    if not is_folder and path.suffix.lower() in (*PICTURES, ".sty", ".cls", ".bib"):
        return ""
    own = words(path.name if is_folder else path.stem)
    if is_folder and own == ["feedback"] and (path.parent / "submitted").is_dir():
        return "that it is for teachers"
    # These are subjects in cryptography.
    if re.search(r"\b(private|secret) keys?\b", " ".join(own)):
        return ""
    for purpose, pattern in _PURPOSES.items():
        marks = [word for word in own if _is_mark(word, pattern)]
        if not marks:
            continue
        rest = [word for word in own if word not in marks]
        is_alone = all(map(str.isdecimal, rest))
        if pattern is _STAFF and not is_folder and is_alone and not _is_private_alone(marks[0]):
            continue
        if all(word.isdecimal() or re.fullmatch(f"{_TASKS}|{_FILLERS}", word) for word in rest):
            return purpose
        if pattern is not _STAFF and own[-1] in marks and _ends_as_marked(path, own, rest):
            return purpose
        before = own[: own.index(marks[0])]
        if pattern is _SOLUTIONS and any(map(str.isdecimal, before)) and _has_namesake(path, before):
            return purpose
    tasks = any(re.fullmatch(f"{_TASKS}|answers?", word) for word in own)
    return "solutions" if own[-1:] == ["key"] and tasks else ""


def _is_mark(word: str, pattern: str) -> bool:
    # Chinese and Japanese set no space before the word.
    return bool(re.fullmatch(rf"([\u3040-\u9fff]*)({pattern})", word))


def _is_private_alone(word: str) -> bool:
    """A page called "staff" introduces the teachers, and one called "grading" says how they mark."""
    return word in ("private", "secret", "confidential", "grades", "roster", "gradebook")


def _ends_as_marked(path: Path, own: list[str], rest: list[str]) -> bool:
    if re.fullmatch(r"drafts?|wip|solns?|sol|solved|musterl\w+|corriges?", own[-1]):
        return True
    if any(re.fullmatch(_TASKS, word) for word in rest[:2] + rest[-2:]):
        return True
    return _has_namesake(path, rest)


def _has_namesake(path: Path, name: list[str]) -> bool:
    """Whatever number it has in front."""

    def bare(own: list[str]) -> list[str]:
        return list(dropwhile(str.isdecimal, own)) or own

    return any(bare(words(each.stem)) == bare(name) for each in entries(path.parent))


@lru_cache(maxsize=4096)
def _phrase(name: str) -> str:
    return " ".join(words(name))


def says_teaching(path: Path, top: Path) -> bool:
    return any(map(_TEACHING.fullmatch, words(path.relative_to(top).with_suffix("").as_posix())))


def place_in_teaching(directory: Path) -> int:
    """Lectures come first, and exercises and then exams last, unless the name has a number."""
    own = words(directory.name)
    if any(map(str.isdecimal, own)) or not 0 < len(own) <= 2:
        return 0
    if re.fullmatch(r"exams?|examen(es|s)?|midterms|klausuren", own[-1]):
        return 2
    if re.fullmatch(r"lectures|slides|vorlesung(en)?|folien|лекции", own[-1]):
        return -1
    return int(bool(re.fullmatch(r"homeworks?|labs|exercises|assignments|(u|ue)bungen|ejercicios", own[-1])))


def holds_figures(directory: Path) -> bool:
    own = [word for word in words(directory.name) if not word.isdecimal()]
    return 0 < len(own) <= 2 and bool(
        _FIGURES.fullmatch(own[-1]) or (_FIGURES.fullmatch(own[0]) and len(own) == 1)
    )


def holds_tooling(directory: Path) -> bool:
    return bool(_TOOLING.fullmatch(_phrase(directory.name)))


def holds_software(directory: Path) -> bool:
    return bool(_SOFTWARE.fullmatch(_phrase(directory.name)))


def builds_a_program(directory: Path) -> bool:
    builds = ("cmakelists.txt", "package.json", "setup.py", "cargo.toml", "configure", "pom.xml", "go.mod")
    return any(path.name.lower() in builds for path in entries(directory))


def is_superseded(directory: Path) -> bool:
    """As "old" or "old slides", but not "Old English"."""
    own = words(directory.name)
    rest = [word for word in own if not _SUPERSEDED.fullmatch(word)]
    return (
        rest != own
        and all(
            _PACKAGING.fullmatch(word) or re.fullmatch(rf"{_TASKS}|files|stuff|versions?|(19|20)\d\d", word)
            for word in rest
        )
        and not any(re.fullmatch(r"exams?|midterms?|finals?|klausur(en)?", word) for word in rest)
    )


def is_chore(path: Path) -> bool:
    own = words(path.stem)
    return len(own) < 7 and not _CHORES.isdisjoint(own)


def is_packaging(directory: Path) -> bool:
    """Whether its name says only that it holds the course's text."""
    return bool(_PACKAGING.fullmatch(_phrase(directory.name)))


def is_container(directory: Path) -> bool:
    """Whether its name says what sort of files it holds, and nothing of their subject."""
    return is_packaging(directory) or holds_software(directory) or holds_tooling(directory)


def is_format(word: str) -> bool:
    """Whether a link or a file could be called so whatever its subject."""
    return bool(_FORMAT.fullmatch(word))


def says_contents(name: str) -> bool:
    return bool(_CONTENTS.fullmatch(_phrase(name)))


def frames_a_course(name: str) -> bool:
    """Whether it is one of the chapters that have no number, such as a preface or an appendix."""
    return any(map(_FRAME.fullmatch, words(name)))


def names_a_language(directory: Path) -> bool:
    return holds_a_language(directory) or any(map(_LANGUAGE_NAMES.fullmatch, words(directory.name)))


def holds_translations(directory: Path) -> bool:
    return bool(_TRANSLATIONS.fullmatch(_phrase(directory.name)))


def is_language(name: str) -> bool:
    return bool(_LANGUAGE.fullmatch(name))


def holds_a_language(directory: Path) -> bool:
    """Beside folders such as "de" and "fr", any of two letters does."""
    if is_language(directory.name):
        return True
    return (
        len(directory.name) == 2
        and directory.name.isalpha()
        and (sum(path.is_dir() and is_language(path.name) for path in entries(directory.parent)) > 2)
    )


def is_figure(path: Path) -> bool:
    """Whether a PDF is a picture rather than a document."""
    reader = reader_of(path)
    if reader is None or kind_of(path) != "pdf":
        return False
    if any(map(holds_figures, path.parents[:2])) and not says_teaching(path, path.parent.parent):
        return True
    is_sheet = re.fullmatch(rf"(week|lecture|{_TASKS}) \d+", _phrase(path.stem))
    if is_sheet and not holds_figures(path.parent):
        return False
    return bool(reader.imported().is_figure(path))

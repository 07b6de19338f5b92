"""Tells the names that an author gave from those that a program made up, in any language."""

import re

from topicmaps.courses.text import fold, is_placeholder

_SLIDE = (
    r"slide( number)?|page|folie(nnummer)?|seite"
    r"|(número de |numero )?diapositi(va|ve|vo|eve)( numéro| numero)?"
    r"|dia(nummer)?|slide número|slajd|snímek|snímka|bild|lysbilde|slayt|página|pagina|strona"
    r"|(номер )?слайда?|страница|διαφάνεια"
    r"|幻灯片(编号)?|投影片(編號)?|スライド( ?番号)?|슬라이드( 번호)?|שקופית|شريحة"
)
_NUMBERED_SLIDE = re.compile(rf"(?i)({_SLIDE})\s*\d+\s*([:：]\s*|$)")
_MADE_UP = re.compile(
    r"(?i)power\s?point[\s-]*(pr[aäeé]|[pп][rр]\w+"
    r"|演示|簡報|プレゼン|프레젠|sunusu|esitys|bemutató)\S*( \S+)?"
    r"|(pr[aäeé]|apre|през|παρ|bản|عرض|מצגת)\S*( \S+){0,2} power\s?point|(no slide|kein folien)\s?tit\w+"
    r"|sans titre|sin título|unbenannt|без названия|_?(ole_link|toc|goback|hlk|ref)\d+|bookmark ?\d+|_goback"
)
_DEFAULT_SECTION = re.compile(
    r"(?i)(default|untitled|summary) section|standardabschnitt|abschnitt ohne titel|standaardsectie"
    r"|section (par défaut|sans titre)|sección (predeterminada|sin título)|sezione (predefinita|senza titolo)"
    r"|sec?ção (padrão|predefinida|sem título)|раздел (по умолчанию|без заголовка)|sekcja domyślna"
    r"|默认节|无标题节|預設章節|未命名的章節"
    r"|既定のセクション|タイトルなしのセクション|기본 구역|제목 없는 구역"
)
_WORD = re.compile(r"[\u3040-\u9fff]|[^\W\d_\u3040-\u9fff]{2,}")


def authored(name: str) -> str:
    """A bookmark or a section's name without what a program put there, such as "Slide 3: "."""
    if prefix := _NUMBERED_SLIDE.match(name):
        name = name[prefix.end() :]
    return "" if _MADE_UP.fullmatch(name) or is_default_section(name) else name


def is_default_section(name: str) -> bool:
    return bool(_DEFAULT_SECTION.fullmatch(name))


def is_true_title(stated: str, opening: str) -> bool:
    """Whether a file's title property fits the text that it opens with.

    Otherwise it is a program's placeholder, or is left over from the file that this one was copied from.
    """
    if is_placeholder(stated) or not authored(stated):
        return False
    words, printed = words_of(stated), set(words_of(opening))
    return not printed or sum(word in printed for word in words) * 2 >= len(words)


def words_of(text: str) -> list[str]:
    return _WORD.findall(fold(text))

"""What to call a topic: its best name in a language, or a label made from its identifier."""

import re
from collections import Counter
from urllib.parse import unquote

from idisc.graph import languages
from idisc.graph.graph import Graph
from idisc.graph.normalisation import tidy
from topicmaps import psi
from topicmaps.model import Association, Name, Occurrence, Role, Topic, TopicMap, Variant

_WORD_BREAK = re.compile(r"[_+\-\s]+|(?<=[a-z])(?=[A-Z][a-z])")
_MANY_NAMELESS = 20


class Names:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._plain_types = graph.subject(psi.TOPIC_NAME)
        self._display = graph.subject(psi.XTM1_DISPLAY)
        self._sort = graph.subject(psi.SORT, psi.XTM1_SORT)

        names = [name for topic in graph.topics for name in topic.names]
        name_scopes = Counter([name.scope for name in names])
        variant_scopes = Counter([variant.scope for name in names for variant in name.variants])
        self.types = {name.type for name in names}
        self.themes: set[Topic] = set().union(*name_scopes, *variant_scopes)
        self._tags = {theme: tag for theme in self.themes if (tag := languages.tag_of(theme))}
        self._variant_tags = {scope: self._shown_in(scope) for scope in variant_scopes}

        displayed: Counter[str] = Counter()
        for scope, count in variant_scopes.items():
            if tag := self._variant_tags[scope]:
                displayed[tag] += count
        scoping = {self._tags[theme] for scope in name_scopes for theme in scope if theme in self._tags}
        offered = sorted((scoping | set(displayed)) - {languages.UNSCOPED})
        self.default = self._default_language(offered, displayed, name_scopes)
        if offered and self.default == languages.UNSCOPED:
            offered.insert(0, languages.UNSCOPED)
        self.languages = {tag: languages.own_name(tag) or self._theme_name(tag) for tag in offered}
        """By tag. Empty where no name is scoped by a language."""
        self._boilerplate = _shared_first_word([topic for topic in graph.topics if not topic.names])

    def label(self, topic: Topic, language: str) -> str:
        names = topic.names
        if not names:
            return self._from_identity(topic, language)
        name = names[0] if len(names) == 1 else min(names, key=lambda each: self._rank(each, language))
        value = name.value
        for variant in name.variants:
            tag = self._variant_tags.get(variant.scope)
            if tag in (language, languages.UNSCOPED) and _is_text(variant):
                value = variant.value
                if tag == language:
                    break
        return tidy(value) or self._from_identity(topic, language)

    def base_names(self, topic: Topic, language: str) -> list[str]:
        """The best first."""
        names = topic.names
        ranked = names if len(names) == 1 else sorted(names, key=lambda name: self._rank(name, language))
        return list(dict.fromkeys(filter(None, (tidy(name.value) for name in ranked))))

    def searched(self, topic: Topic) -> list[str]:
        """Every name and variant but sort keys; for a nameless topic, its label."""
        values = []
        for name in topic.names:
            values.append(tidy(name.value))
            for variant in name.variants:
                if self._sort.isdisjoint(variant.scope) and _is_text(variant):
                    values.append(tidy(variant.value))
        return [value for value in values if value] or [self.label(topic, self.default)]

    def from_side(self, type_: Topic, role: Topic, language: str) -> str | None:
        """The name that an association type has in the scope of one of its roles."""
        names = [name for name in type_.names if role in name.scope]
        if not names:
            return None
        return tidy(min(names, key=lambda name: self._rank(name, language, role)).value) or None

    def _rank(self, name: Name, language: str, expected: Topic | None = None) -> tuple[object, ...]:
        tags = [self._tags[theme] for theme in name.scope if theme in self._tags]
        narrowed = len(name.scope) - len(tags) - (expected in name.scope)
        foreign = 0 if language in tags else 1 if not tags else 2 if "en" in tags else 3
        return (not name.value.strip(), narrowed, name.type not in self._plain_types, foreign)

    def _shown_in(self, scope: frozenset[Topic]) -> str | None:
        """The language in which a variant with this scope stands in for its name."""
        tags = sorted(self._tags[theme] for theme in scope if theme in self._tags)
        if len(scope - self._display) > len(tags):
            return None
        return tags[0] if tags else languages.UNSCOPED

    def _default_language(
        self, offered: list[str], displayed: Counter[str], name_scopes: Counter[frozenset[Topic]]
    ) -> str:
        # Wandora keeps a unique key in the name, and what people should read in display variants.
        commonest = max(offered, key=lambda tag: displayed[tag], default=None)
        if commonest and self._display and 3 * displayed[commonest] > self._graph.count:
            return commonest
        if offered and not name_scopes[frozenset()] and "en" in offered:
            return "en"
        return languages.UNSCOPED

    def _theme_name(self, tag: str) -> str:
        named = [theme for theme, its in self._tags.items() if its == tag and theme.names]
        return min((self.label(theme, tag) for theme in named), default=tag)

    def _from_identity(self, topic: Topic, language: str) -> str:
        reified = topic.reified
        if isinstance(reified, TopicMap):
            return "This map"
        if isinstance(reified, Name | Variant):
            return f"The name “{tidy(reified.value)}”"
        if isinstance(reified, Association | Role | Occurrence) and reified.type.names:
            what = tidy(min(reified.type.names, key=lambda name: self._rank(name, language)).value)
            if isinstance(reified, Occurrence):
                return f"{what}: {tidy(reified.value)[:60]}"
            roles = reified.roles if isinstance(reified, Association) else [reified]
            if players := [tidy(role.player.names[0].value) for role in roles[:4] if role.player.names]:
                return f"{what}: {', '.join(players)}"
        words = _identifier_words(topic)
        return " ".join(words[1:] if len(words) > 2 and words[0] == self._boilerplate else words)


def title_from(name: str) -> str:
    """For a map that has no title but its file's name. That it is a topic map goes without saying."""
    words = re.sub(r"(?i)[-_ ](tm|topic[-_ ]?map)$", "", name)
    words = re.sub(r"_+|(?<=[^\W\d])-|-(?=[^\W\d])", " ", words).strip() or name
    return words[:1].upper() + words[1:]


def _is_text(variant: Variant) -> bool:
    return variant.datatype != psi.ANY_URI and bool(variant.value.strip())


def _identifier_words(topic: Topic) -> list[str]:
    iri = min(topic.subject_identifiers or topic.subject_locators, default="")
    last = unquote(re.split(r"[/#:=]", iri.rstrip("/#"))[-1]) or topic.id
    return [word for word in _WORD_BREAK.split(last) if word] or [topic.id]


def _shared_first_word(nameless: list[Topic]) -> str | None:
    """A word such as "synset" that begins nearly every identifier, and so tells nothing apart."""
    if len(nameless) < _MANY_NAMELESS:
        return None
    word, count = Counter(_identifier_words(topic)[0] for topic in nameless).most_common(1)[0]
    return word if count > 0.9 * len(nameless) else None

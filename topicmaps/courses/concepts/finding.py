"""Chooses the concepts of a text, and finds where each is introduced and used."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import cached_property

from topicmaps.courses.concepts.candidates import Candidate, candidates
from topicmaps.courses.concepts.corpus import Corpus, Passage, is_terse
from topicmaps.courses.concepts.cues import Cues
from topicmaps.courses.concepts.languages import frequencies
from topicmaps.courses.concepts.scoring import likelihoods
from topicmaps.courses.concepts.slides import stands_out_on_slides
from topicmaps.courses.concepts.terms import Term, heaviest_users, link_to
from topicmaps.courses.outline import Unit, descend
from topicmaps.courses.text import excerpt, sentence_at

_LIKELY = 0.4
_MEAN_LIKELIHOOD = 0.7
"""Less likely phrases are taken as long as the concepts are this likely on average, and not yet plenty."""
_PLENTY = 2.8
_POSSIBLE = 0.2
"""A text that says too little for certainty is filled up with such phrases, if they link two units."""
_CONCEPTS_BY_ROOT = 0.45
_EVERYDAY_ZIPF = 4.2
_NEARLY_AS_MUCH = 0.6
_TITLE_PAGE_CHARS = 120


class Finder:
    def __init__(self, corpus: Corpus, routine: set[Unit]) -> None:
        self.corpus = corpus
        self.cues = Cues(corpus)
        self._routine = routine
        self._is_terse = is_terse(corpus.passages)

    @cached_property
    def likelihoods(self) -> dict[Candidate, float]:
        found = candidates(self.corpus, self.cues)
        if self._is_terse:
            found = [candidate for candidate in found if stands_out_on_slides(candidate, self.corpus)]
        return likelihoods(found, self.corpus, self.cues, is_terse=self._is_terse)

    def terms(self, marked: Iterable[str]) -> list[Term]:
        """The concepts that have none of the marked names, in order of appearance."""
        taken = {self.corpus.key_of(self.corpus.language.tokens(name)) for name in marked}
        chosen = self._choose(taken)
        counts = self._count(chosen)
        return [self._term(candidate, counts[candidate]) for candidate in chosen if counts[candidate]]

    def _choose(self, taken: set[str]) -> list[Candidate]:
        # A vocabulary grows with the root of a text's length.
        language, wanted = self.corpus.language, _CONCEPTS_BY_ROOT * len(self.corpus.tokens) ** 0.5
        ranked = sorted(self.likelihoods, key=lambda candidate: -self.likelihoods[candidate])
        # An abbreviation is another name of what it stands for.
        likely = {each.key for each in ranked if self.likelihoods[each] >= _POSSIBLE} | taken
        taken = taken | {
            language.key(short) for key, short in self.cues.abbreviations.items() if key in likely
        }
        chosen: list[Candidate] = []
        surplus = 0.0
        for candidate in ranked:
            likelihood = self.likelihoods[candidate]
            has_room = surplus + likelihood >= _MEAN_LIKELIHOOD and len(chosen) < _PLENTY * wanted
            is_likely = likelihood >= _LIKELY or has_room
            if likelihood < _POSSIBLE or ((self._is_terse or not is_likely) and len(chosen) >= wanted):
                break
            is_new = candidate.key not in taken and not frequencies.is_personal_name(candidate.tokens)
            if is_new and (is_likely or self._links_units(candidate)):
                chosen.append(candidate)
                surplus += likelihood - _MEAN_LIKELIHOOD
        return sorted(chosen, key=lambda candidate: candidate.spans[0])

    def possible_keys(self) -> set[str]:
        return {
            candidate.key for candidate, likelihood in self.likelihoods.items() if likelihood >= _POSSIBLE
        }

    def _links_units(self, candidate: Candidate) -> bool:
        passages = (self.corpus.passages[number] for number in candidate.passages)
        return len({passage.unit for passage in passages if not passage.is_title}) > 1

    def _count(self, chosen: list[Candidate]) -> dict[Candidate, Counter[Unit]]:
        """The longest name wins, so that "binary search tree" is no use of "binary search"."""
        corpus, covered = self.corpus, set[int]()
        counts: dict[Candidate, Counter[Unit]] = {}
        for candidate in sorted(chosen, key=lambda each: -len(each.tokens)):
            short = corpus.language.key(self.cues.abbreviations.get(candidate.key, " "))
            spans = [
                span for span in (*candidate.spans, *corpus.phrases.get(short, ())) if span[0] not in covered
            ]
            covered.update(at for span in spans for at in range(*span))
            counts[candidate] = Counter(corpus.passages[corpus.passage_of[start]].unit for start, _ in spans)
        return counts

    def _term(self, candidate: Candidate, counts: Counter[Unit]) -> Term:
        counts = Counter({unit: n for unit, n in counts.items() if unit not in self._routine}) or counts
        home = self._home(candidate, counts)
        sentence, link = self._definition(candidate, home)
        short = self.cues.abbreviations.get(candidate.key)
        name = self._name(candidate)
        users = heaviest_users(counts, home)
        is_everyday = " " not in candidate.key and self.corpus.language.commonness(name) > _EVERYDAY_ZIPF
        aliases = [short] if short else []
        return Term(
            name, home, sentence, link, "", aliases, users, counts, is_found=True, is_everyday=is_everyday
        )

    def _name(self, candidate: Candidate) -> str:
        """Without a capital that is only a title's or a bullet's."""
        corpus, (first, *rest) = self.corpus, candidate.tokens
        if first.istitle() and not corpus.language.capitalised_nouns and not any(map(str.istitle, rest)):
            places = [start for start, _ in corpus.phrases.get(corpus.language.key(first), ())]
            small = sum(corpus.tokens[at].islower() for at in places)
            meant = sum(corpus.tokens[at].istitle() and not corpus.opens_sentence(at) for at in places)
            # Products and people are written in Latin letters in most languages.
            first = first.lower() if small > meant or not (meant or first.isascii()) else first
        return corpus.language.name([first, *rest])

    def _pointed_at(self, key: str) -> list[tuple[int, float]]:
        """The passages that point at a phrase, each with the number of plain uses that it is worth."""
        cues = self.cues
        worth = (
            (cues.named, 6),
            (cues.emphasised, 6),
            (cues.titles, 6),
            (cues.explained, 2),
            (cues.leading, 2),
        )
        return [(number, uses) for places, uses in worth for number in places.get(key, ())[:2]]

    def _home(self, candidate: Candidate, counts: Counter[Unit]) -> Unit:
        """The first unit that makes nearly as much of it as any."""
        passages = self.corpus.passages
        claims = {unit: 2 * count**0.5 for unit, count in counts.items()}
        for number, worth in self._pointed_at(candidate.key):
            if passages[number].unit in claims:
                claims[passages[number].unit] += worth
        home = _first_of_the_best(claims)
        users = {passages[number].unit for number in candidate.passages if not passages[number].is_title}
        if home in users or sum(len(each.text) for each in home.prose) > _TITLE_PAGE_CHARS:
            return home
        # A chapter that has the phrase in its title alone leaves it to one of its sections.
        below = users.intersection(unit for unit, _ in descend(home.children))
        better = {unit: claim for unit, claim in claims.items() if unit in below}
        return _first_of_the_best(better) if better else home

    def _definition(self, candidate: Candidate, home: Unit) -> tuple[str, str]:
        """The sentence that defines it, or else the first that has it, and the link to there."""
        numbers = [number for number, _ in self._pointed_at(candidate.key)] + candidate.passages
        own = [each for each in map(self.corpus.passages.__getitem__, numbers) if each.unit is home]
        for passage in own:
            if not passage.is_title and (offset := self._offset(candidate, passage)) is not None:
                sentence = sentence_at(passage.paragraph.text, offset)
                if len(sentence) > len(" ".join(candidate.tokens)) + 12:
                    return sentence, link_to(passage.paragraph, home)
        # A slide names it in its title or in a bare bullet.
        first = own[0].paragraph if own else None
        lead = first.text.rstrip(":") if first else home.title
        text = home.excerpt if lead in home.excerpt else f"{lead}: {home.excerpt}" if home.excerpt else lead
        return excerpt(text), link_to(first, home) if first else home.link

    def _offset(self, candidate: Candidate, passage: Passage) -> int | None:
        """Where a paragraph defines the phrase, or else first has it."""
        corpus, text = self.corpus, passage.paragraph.text
        forms = {
            r"\s*".join(map(re.escape, corpus.tokens[start:end]))
            for (start, end), number in zip(candidate.spans, candidate.passages, strict=True)
            if corpus.passages[number] is passage
        }
        places = list(re.finditer(rf"(?<![A-Za-z])(?:{'|'.join(sorted(forms))})", text)) if forms else []
        named = {match.end() for match in corpus.language.before_definition.finditer(text)}
        defining = (
            place
            for place in places
            if place.start() in named or corpus.language.after_definition.match(text, place.end())
        )
        best = next(defining, places[0] if places else None)
        return best.start() if best else None


def _first_of_the_best(claims: dict[Unit, float]) -> Unit:
    least = _NEARLY_AS_MUCH * max(claims.values())
    return next(unit for unit, claim in claims.items() if claim >= least)

"""The words with which people ask, in English, German, French, Spanish, Russian and Chinese."""

import re

from idisc.graph.normalisation import fold

ASKING = frozenset(
    fold(
        """how why what explain
        wie was warum wieso wozu wofür wann welche man ich
        comment pourquoi quoi est je
        que cual cuales como puedo
        как что такое почему зачем чем чего"""
    ).split()
)
"""They count as function words."""

FRAMING = frozenset(
    fold(
        """work works mean difference differ happen happens tell understand find learn
        funktioniert funktionieren bedeutet braucht brauche benutzt verwendet geht versteht unterschied
        fonctionne fonctionnent marche sert servent signifie différence
        funciona funcionan sirve sirven significa diferencia
        работает работают устроен устроена устроено нужен нужна нужно нужны значит означает отличается
        отличаются разница
        工作 区别 原理 意思 作用"""
    ).split()
)
"""In a question they seldom name its subject, as in "how does hashing work". In "sample mean" they do."""

ASKING_UNSPACED = re.compile("为什么|什么是|是?(?:什么|怎么样?|怎样|如何)|请问|有?哪些|[的吗呢]")

ELIDED = re.compile(r"(?:^|[ -])([a-z]|qu)'[a-z]|[a-z]'(s|t|d|m|ll|re|ve)(?![a-z])")
"""In a folded query, what an apostrophe leaves of a function word: "l'arbre", "what's"."""

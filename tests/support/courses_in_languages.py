"""A tiny course in each language, with searches that must all find its second section."""

COURSES = {
    "en": (
        "## Loops\n\nA loop is how we work: it works on each item of a list, and it's all a loop does.\n\n"
        "## Order\n\nThe method 😀 reverses a list in place, and that is a naïve use of recursion.",
        [
            "how do I reverse a list?",
            "recurson",
            "reversing",
            "NAIVE",
            "recur",
            "ercursion",
            "how does recursion work",
            "what's recursion",
        ],
    ),
    "de": (
        "## Listen\n\nEine Liste ist eine Folge, in der wir die Elemente der Reihe nach ablegen. "
        "Das funktioniert, und es funktioniert gut.\n\n"
        "## Suchen\n\nDie Schlüssel werden in einem Suchbaum gespeichert, und das ist für die Größe gut.",
        [
            "Wie speichert man einen Schlüssel?",
            "schlussel",
            "Baum",
            "Suchbäume",
            "grosse",
            "Schlüsel",
            "Wie funktioniert ein Suchbaum?",
            "Schlüsselgröße",
            "Suchbaumhöhe",
        ],
    ),
    "fr": (
        "## Listes\n\nUne liste est une suite dans laquelle on range les valeurs qu'on lit, qu'on a.\n\n"
        "## Arbres\n\nL'élément est inséré dans un arbre équilibré, et la hauteur est petite.",
        ["comment insérer un élément ?", "elements", "équilibrés", "hautuer", "qu’est-ce qu’un arbre ?"],
    ),
    "es": (
        "## Listas\n\nUna lista es una serie en la que se guardan los valores, y sirve y sirve.\n\n"
        "## Métodos\n\nLa función ordena el árbol de búsqueda, y por eso es muy rápida.",
        ["¿cómo ordenar un árbol?", "funciones", "busqueda", "arbl", "¿para qué sirve un árbol?"],
    ),
    "ru": (
        "## Списки\n\nСписок — это то, в чём мы храним значения, и он работает и работает.\n\n"
        "## Порядок\n\nСортировка слиянием делит массив на две части, и для этого нужен ещё один.",
        [
            "что такое сортировка слиянием",
            "массивами",
            "сортирвка",
            "еще один массив",
            "как работает сортирвка",
        ],
    ),
    "zh": (
        "## 链表\n\n链表是一种线性结构，可以快速插入元素。\n\n"
        "## 平衡\n\n红黑树是一种自平衡的二叉搜索树，用Java实现。",
        ["什么是红黑树？", "树", "二叉搜索树的实现", "二叉搜素树", "java"],
    ),
}


def write(folder, language):
    path = folder / "notes.md"
    path.write_text(f"# 101\n\n{COURSES[language][0]}\n", encoding="utf-8")
    return path

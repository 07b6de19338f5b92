"""Maps for the viewer's tests: a small one with one of everything, and one too large to draw whole."""

SMALL = """
#TOPICMAP ~ kitchen
[kitchen = "The kitchen"]
[de = "German" @"http://www.topicmaps.org/xtm/1.0/language.xtm#de"]
[dish = "dish"] [ingredient = "ingredient" = "Zutat" / de] [cook = "cook"]
[made-with = "made with" = "goes into" / part] [whole = "whole"] [part = "part"]
[serves = "serves"] [server = "server"] [course = "course"] [side = "side"]
[seasonal = "seasonal"] [crop = "crop"]
[recipe = "recipe"] [note = "note"]

[soup : dish = "Soup" = "Potage"] [salad : dish = "Salad"] [pie : dish = "Pie"]
[creme : dish = "Crème brûlée"] [cpp : dish = "C++ cake"]
[markup : dish = "<img src=x onerror=document.title='ran'>"]
[leek : ingredient = "Leek" = "Lauch" / de] [salt : ingredient = "Salt"] [pear : ingredient = "Pear"]
[baker : cook = "The baker"] [grill : cook = "The grill"]

{soup, note, [[Simmer it <b>gently</b>, and never let it come to the boil.]]}
{soup, recipe, "soup.txt"}
{pie, recipe, "javascript:document.title='ran'"}

made-with(soup : whole, leek : part)
made-with(soup : whole, salt : part)
made-with(salad : whole, salt : part)
made-with(pie : whole, pear : part)
serves(baker : server, soup : course, salad : side)
seasonal(pear : crop)
"""


def small(folder):
    (folder / "soup.txt").write_text("Chop the leek.", encoding="utf-8")
    spices = "".join(f'[spice{number} : ingredient = "Spice {number}"]\n' for number in range(240))
    path = folder / "kitchen.ltm"
    path.write_text('@"utf-8"' + SMALL + spices, encoding="utf-8")
    return path


def large(folder):
    """3,000 jars on three shelves, and a hub that is associated with every jar of the first."""
    lines = ['[tool = "tool"] [opener : tool = "Opener"] [opens = "opens"] [with = "with"] [what = "what"]']
    for shelf in ("top", "middle", "low"):
        lines.append(f'[{shelf} = "{shelf} shelf"]')
        for number in range(1000):
            word = "".join(chr(ord("a") + number // 26**place % 26) for place in range(3))
            lines.append(f'[{shelf}{number} : {shelf} = "{word.title()} {shelf}"]')
    lines += [f"opens(opener : with, top{number} : what)" for number in range(1000)]
    path = folder / "pantry.ltm"
    path.write_text("\n".join(lines), encoding="utf-8")
    return path

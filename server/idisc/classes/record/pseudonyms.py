"""Names that are easy to say in a lecture, and say nothing of their bearers, since they are drawn by lot."""

from random import Random, SystemRandom
from string import digits

_COLOURS = """
    Amber Azure Birch Blue Bronze Cedar Cherry Cobalt Copper Coral Crimson Emerald Fern Golden Green Hazel
    Indigo Ivory Jade Lemon Lilac Lime Maple Mint Moss Ochre Olive Opal Orange Pearl Pine Plum Ruby Saffron
    Sage Scarlet Silver Slate Teal Violet
"""
_ANIMALS = """
    Alpaca Antelope Badger Bison Caribou Cheetah Condor Crane Curlew Deer Dolphin Dove Eagle Egret Elk Falcon
    Finch Flamingo Fox Gazelle Gecko Giraffe Hare Hawk Hedgehog Heron Ibex Ibis Jaguar Kestrel Kiwi Koala Lark
    Lemur Leopard Lion Llama Lynx Marten Meerkat Narwhal Ocelot Orca Oriole Osprey Otter Owl Panda Pelican
    Penguin Plover Puffin Puma Quail Raven Robin Salmon Seal Sparrow Swan Swift Tiger Toucan Wren
"""
_PLAIN = [f"{colour} {animal}" for colour in _COLOURS.split() for animal in _ANIMALS.split()]


def draw(count: int, taken: int = 0, lot: Random | None = None) -> list[str]:
    """Distinct ones, mostly unlike any `taken` others. They have numbers only where the words run short."""
    rounds = 1 + (count + taken) * 5 // (4 * len(_PLAIN))
    places = (lot or SystemRandom()).sample(range(rounds * len(_PLAIN)), count)
    drawn = (divmod(place, len(_PLAIN)) for place in places)
    return [f"{_PLAIN[at]} {number + 1}" if number else _PLAIN[at] for number, at in drawn]


def is_pseudonym(name: str) -> bool:
    return name.rstrip(digits).rstrip() in _PLAIN

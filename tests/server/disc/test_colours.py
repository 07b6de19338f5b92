import pytest

from idisc.disc import colours

TEXT = {"light": "#1a2130", "dark": "#eef1f7"}


def luminance(colour):
    channels = [int(colour[at : at + 2], 16) / 255 for at in (1, 3, 5)]
    linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


def contrast(one, other):
    darker, lighter = sorted((luminance(one), luminance(other)))
    return (lighter + 0.05) / (darker + 0.05)


@pytest.mark.parametrize("theme", colours.THEMES)
@pytest.mark.parametrize("tone", ["head", "inner", "inner-alt", "leaf", "leaf-alt"])
def test_names_are_legible_on_every_branch(theme, tone):
    for branch in range(-1, 60):
        assert contrast(colours.Tint(colours.hue(branch), tone).rest(theme), TEXT[theme]) >= 4.5


def test_neighbouring_branches_differ_clearly_in_hue():
    for branch in range(30):
        apart = abs(colours.hue(branch) - colours.hue(branch + 1))
        assert min(apart, 360 - apart) >= 60


def test_the_hues_do_not_repeat_once_they_are_used_up():
    assert all(colours.hue(branch) != colours.hue(branch + 15) for branch in range(30))

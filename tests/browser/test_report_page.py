"""The reproduction report on a phone."""

import re

import pytest

pytestmark = pytest.mark.slow

#: A score's colour, and the first background behind it.
COLOURS = """scores => scores.map((score) => {
    let behind = score;
    const background = () => getComputedStyle(behind).backgroundColor;
    while (background() === "rgba(0, 0, 0, 0)") behind = behind.parentElement;
    return [getComputedStyle(score).color, background()];
})"""


def luminance(colour):
    """As WCAG 2 defines it."""
    channels = [int(part) / 255 for part in re.findall(r"\d+", colour)[:3]]
    r, g, b = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels)
    return 0.2126 * r + 0.7152 * g + 0.0722 * b


@pytest.mark.parametrize(("name", "tables"), [("report", 20), ("notes", 1)])
def test_every_table_fits_the_screen(page, site, name, tables):
    page.goto(f"{site}/book/{name}.html")
    overflow = "all => all.map((table) => table.scrollWidth - table.parentElement.clientWidth)"
    widths = page.locator("article table").evaluate_all(overflow)
    assert len(widths) == tables
    assert max(widths) <= 1


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_scores_have_contrast(open_page, site, scheme):
    with open_page(color_scheme=scheme) as page:
        page.goto(f"{site}/book/report.html")
        page.wait_for_selector(f"html[data-theme={scheme}]")
        pairs = page.locator("#at-a-glance :is(.all, .not-all)").evaluate_all(COLOURS)
    assert len(pairs) == 8 * 4
    for pair in pairs:
        dark, light = sorted(map(luminance, pair))
        assert (light + 0.05) / (dark + 0.05) >= 4.5

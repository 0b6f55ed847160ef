"""Cuts TeX Gyre Pagella Math down to www/fonts/entrofolio-math.woff2, with its MATH table.

    apt-get install fonts-texgyre-math python3-fonttools python3-brotli
    /usr/bin/python3 scripts/math-font.py [texgyrepagella-math.otf]

tests/browser/dress.spec.js names any character of the page's mathematics that must be added here.
"""

import sys
from pathlib import Path

from fontTools.subset import Options, Subsetter
from fontTools.ttLib import TTFont

SOURCE = "/usr/share/texmf/fonts/opentype/public/tex-gyre-math/texgyrepagella-math.otf"
TARGET = Path(__file__).parent.parent / "www/fonts/entrofolio-math.woff2"
FAMILY = "Entrofolio Math"

# A browser sets a lone letter from Unicode's mathematical italics, in which h has a place apart.
RANGES = [(" ", "~"), ("Α", "Ω"), ("𝐴", "𝑧"), ("𝛼", "𝜛")]
OTHERS = "\u00a0ℎℓ𝔼ℙℝ𝒜ℒ𝒩 −±×·⋅∗∘′″…⋯ ≤≥≠≈∼∝≡∈→↦ ∂∇∞∫∑∏√ ‖⟨⟩ ¯‾ˆ˜\u0302\u0303\u0304\u0305"


def rename(font: TTFont) -> None:
    """The licence asks that a changed font should not bear the original's name."""
    compact = FAMILY.replace(" ", "")
    names = {1: FAMILY, 3: compact, 4: FAMILY, 6: compact}
    for record in font["name"].names:
        record.string = names.get(record.nameID, record.string)
    outlines = font["CFF "].cff
    outlines.fontNames = [compact]
    outlines.topDictIndex[0].FullName = outlines.topDictIndex[0].FamilyName = FAMILY


def main(source: str = SOURCE) -> None:
    font = TTFont(source, recalcTimestamp=False)
    subsetter = Subsetter(Options(layout_features=[], hinting=False, desubroutinize=True))
    codes = [code for first, last in RANGES for code in range(ord(first), ord(last) + 1)]
    subsetter.populate(unicodes=codes, text=OTHERS)
    subsetter.subset(font)
    rename(font)
    font.flavor = "woff2"
    font.save(TARGET)
    print(f"{TARGET.name}: {len(font.getGlyphOrder())} glyphs, {TARGET.stat().st_size} bytes")


if __name__ == "__main__":
    main(*sys.argv[1:])

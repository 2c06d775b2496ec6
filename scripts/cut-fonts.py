"""Cuts the fonts of the first screen down to the letters and weights that it uses. It needs fontTools and brotli.

The results are committed. Any other letter comes from the system's font, or in a heading from the whole serif font.
"""

from fontTools import subset
from fontTools.ttLib import TTFont
from fontTools.varLib import instancer

LATIN = "20-7e,a0,b0-b3,b7,b9,d7,e9,f6,fc,2013,2014,2018,2019,201c,201d,2026,2212"
GREEK = "393,394,39b,3a3,3a8,3a9,3b1-3c9"
ACCENTED = "107,10d,141,142,144,15b,160,161,17e"
CUTS = [
    ("inter", "latin-ext", (400, 600), ACCENTED, "PinT Sans", "sans-accented"),
    ("inter", "latin", (400, 600), LATIN + ",a1-ff,2022,2032,2033", "PinT Sans", "sans-latin"),
    ("inter", "greek", (400, 600), GREEK, "PinT Sans", "sans-greek"),
    ("source-serif-4", "latin", 600, LATIN, "PinT Heading", "heading-latin"),
    ("source-serif-4", "greek", 600, GREEK, "PinT Heading", "heading-greek"),
]

for package, script, weight, letters, family, target in CUTS:
    font = TTFont(f"node_modules/@fontsource-variable/{package}/files/{package}-{script}-wght-normal.woff2")
    cutter = subset.Subsetter(subset.Options(layout_features=["kern", "tnum"], name_IDs=[0, 1, 2, 13, 14]))
    cutter.populate(unicodes=subset.parse_unicodes(letters))
    cutter.subset(font)
    font = instancer.instantiateVariableFont(font, {"wght": weight})
    # The Open Font License asks that a changed font take another name.
    font["name"].setName(family, 1, 3, 1, 0x409)
    font.save(f"src/ui/fonts/{target}.woff2")

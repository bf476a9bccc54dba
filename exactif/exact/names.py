"""The Greek letters and the subscripts in names, for readers, builders and renderers alike."""

import unicodedata
from functools import lru_cache


def _spelled(letter: str) -> str:
    name = unicodedata.name(letter).split()[-1].replace("LAMDA", "LAMBDA")  # Unicode's spelling
    return name.title() if letter.isupper() else name.lower()


GREEK = {letter: _spelled(letter) for letter in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"}
"""Each letter's name, which is also its LaTeX command."""


def without_sign(name: str) -> tuple[str, str]:
    """Split a name into its stem and its suffix: `_plus` for d⁺, `_minus` for d⁻, or none."""
    cut = name.rindex("_") if name.endswith(("_plus", "_minus")) else len(name)
    return name[:cut], name[cut:]


def member_name(stem: str, subscripts: tuple[int, ...]) -> str:
    """The name of an indexed variable or symbol, from its stem and subscripts.

    >>> member_name("x", (1, 2)), member_name("x", (1, 12)), member_name("d_plus", (2,))
    ('x12', 'x1_12', 'd2_plus')
    """
    return _template(stem, len(subscripts), max(subscripts) > 9) % subscripts


@lru_cache(256)
def _template(stem: str, count: int, is_parted: bool) -> str:
    stem, sign = without_sign(stem.replace("%", "%%"))
    return f"{stem}{'_' * stem[-1:].isdigit()}{('_' * is_parted).join(['%d'] * count)}{sign}"

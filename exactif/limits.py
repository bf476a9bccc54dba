"""Limits on input, far above real use, so that no text can exhaust time or memory."""

FILE_BYTES = 256 * 2**20
"""The size of a file, also after decompression."""

NESTING = 100
"""The depth of brackets, signs and powers inside one another."""

MACRO_CHARACTERS = 2_000_000
"""The text that all the uses of LaTeX macros in one model expand to."""

EXPANSION = 5_000_000
"""The names and numbers that the sums, families and definitions of one text expand to."""

DIGITS = 1_000_000
"""The digits of one number, as written or as computed while reading."""

DECIMAL_EXPONENT = 10_000
"""The size of N in `1eN`."""

POWER = 1_000
"""The size of N in `x^N`, where x holds a symbol."""

ROOT = 10_000
"""The denominator of an exponent, so that a weight may have four decimals."""

TERMS = 2_000
"""The terms of a coefficient, or of an IF number's point, when it is multiplied out."""

OPERANDS = 100
"""The operands, other than rationals, of one product, maximum or minimum."""

POLYGON_POINTS = 200
"""The membership points of one polygon, as written."""

DECIMAL_PLACES = 10_000
"""The N of `--digits N`."""

"""The quick ways through a model's numbers and sums give what the general parser gives."""

import re
import warnings

from hypothesis import given, settings
from hypothesis import strategies as st

from exactif import ExactifError, Model
from exactif.read.models import plain_numbers
from exactif.read.text.parser import Parser
from tests.counting import count, meets

NUMBERS = [
    "(1,2,3)",
    "(1, 2, 3; 0, 2, 4.5)",
    "(1,2,3)(0,2,4)",
    "<(1,2,3); 0.5, 0.2>",
    "2",
    "(3,2,1)",
]
BEFORE = [" + ", " - ", "+", "\n + ", " * ", " ", "\n", " # ", ' + "', " + yager", " + ("]
AFTER = [
    " x1",
    "x2",
    "*x_3",
    " y",
    " e1",
    " LR",
    "_{LR} y",
    "^2 y",
    " (1,2,4) y",
    "",
    " log2",
    " y)",
]
TERM = st.tuples(*(st.sampled_from(x[:3] * 9 + x) for x in (BEFORE, NUMBERS, AFTER))).map("".join)
SIDE = st.lists(TERM, max_size=3).map("".join)


def reading(text):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            return Model.parse(text).to_json(), [str(each.message) for each in caught]
        except ExactifError:
            return None


@meets(read=60, refused=30)
@settings(max_examples=300)
@given(
    SIDE,
    SIDE,
    st.sampled_from(NUMBERS),
    st.sampled_from(["", "\n", " with p=1", "\n(0,2,4)", " \\tag{- (1,2,3) a}"]),
)
def test_quick_and_general_readings_agree(objective, row, limit, end):
    text = f"max 2 x1{objective}\n (1,2,3) x2{row} <= {limit}{end}"
    quick = reading(text)
    pattern, method = plain_numbers._WHOLE_OPERAND, Parser._plain_sum
    plain_numbers._WHOLE_OPERAND, Parser._plain_sum = re.compile("(?!)"), lambda _: None
    try:
        assert quick == reading(text)
    finally:
        plain_numbers._WHOLE_OPERAND, Parser._plain_sum = pattern, method
    count("read" if quick else "refused")

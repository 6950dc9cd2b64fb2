import pyarrow as pa
from hypothesis import given, settings
from hypothesis import strategies as st

from wearout.data.shortcuts import are_distinct, encode_letters


@settings(max_examples=100)
@given(st.lists(st.text("aé 0", max_size=12), max_size=6), st.booleans())
def test_distinct_texts_are_told_as_a_set_tells_them(texts, repeated):
    texts += texts[:repeated]
    assert are_distinct(pa.array(["cut off", *texts], pa.large_string())[1:]) == (
        len(set(texts)) == len(texts)
    )


@given(st.lists(st.sampled_from(["F", "S", "S", "F", "x", ""]), max_size=3))
def test_encoded_letters_spell_the_cells(more):
    cells = pa.chunked_array([pa.array(["cut off", "F", "S"])[1:], pa.array(more, pa.string())])
    found = encode_letters(cells)
    assert (found is not None) == (set(more) <= {"F", "S"})
    assert found is None or found[1].take(found[0]).to_pylist() == cells.to_pylist()

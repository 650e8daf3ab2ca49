"""A damaged file gives a result or an `InputError`, never another error."""

import pytest

from validation.fuzzing import faults, own_samples

SLOW = {"hull": 1, "polar": 5}  # rounds; the others take a millisecond each


@pytest.mark.parametrize(
    ("reader", "sample"), [pytest.param(*each, id=each[1].name) for each in own_samples()]
)
def test_a_damaged_file_is_read_or_refused(reader, sample):
    assert faults(reader, sample, SLOW.get(reader, 15)) == {}

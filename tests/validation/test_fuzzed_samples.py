from validation.fuzzing import faults, shared_samples


def test_other_programs_files_are_read_or_refused_when_damaged(shared):
    found = {sample.name: faults(reader, sample, 1) for reader, sample in shared_samples()}
    assert len(found) > 40
    assert {name: each for name, each in found.items() if each} == {}

import pytest
from reviewing import DESIGN, fill_in


@pytest.fixture(scope="session")
def made():
    return {}


@pytest.fixture
def answered(run, write, tmp_path, made):
    """The checklist of a design, filled in. Each is made only once."""

    def answered(answers, design=DESIGN, *options):
        path = tmp_path / "answers.xlsx"
        if design not in made:
            assert run("checklist", write(design), "-o", path, *options) == (0, "", "")
            made[design] = path.read_bytes()
        path.write_bytes(made[design])
        return fill_in(path, answers)

    return answered

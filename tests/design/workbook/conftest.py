import pytest
from workbooks import DESIGN, save


@pytest.fixture
def workbook(tmp_path):
    """Saves these sheets, with a design sheet unless they have one."""
    return lambda sheets, *finish: save(tmp_path / "design.xlsx", {"design": DESIGN} | sheets, *finish)


@pytest.fixture
def refusal(run, workbook):
    def refusal(sheets):
        result = run("check", workbook(sheets))
        assert result.code == 2, result.out
        return result.err

    return refusal

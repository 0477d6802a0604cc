import numpy as np
import pytest
from report_designs import BUILDING, tower

from periksa.audits.audit import Audit
from periksa.audits.loading import load_design
from periksa.report.options import Options
from periksa.report.writers.formats import render


@pytest.fixture(scope="session")
def building(tmp_path_factory):
    path = tmp_path_factory.mktemp("building") / "clinic.yaml"
    path.write_text(BUILDING, encoding="utf-8")
    return Audit(load_design(path))


@pytest.fixture(scope="session")
def small_tower(building):
    """Three storeys of twelve bays. Only the last member of each type carries twice its load; the rest carry half."""

    def scale(rows):
        return np.where(np.arange(rows) >= rows * 35 // 36, 2.0, 0.5)

    return Audit(tower(building.design, 3, 12, scale))


@pytest.fixture(scope="session")
def tower_page(small_tower):
    return render(small_tower, "html", Options())

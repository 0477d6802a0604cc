import pytest
from office_rules import OFFICE


@pytest.fixture(scope="session")
def office(tmp_path_factory):
    """The options that load the overlay. One folder serves every test, so that its book is built once."""
    folder = tmp_path_factory.mktemp("office")
    (folder / "edition.pasal").write_text(OFFICE, encoding="utf-8")
    return "--rules", folder

import pytest


@pytest.fixture
def overlay(small, write):
    """Writes an overlay on the small standard in the folder `office`, and gives the options that load it."""

    def overlay(rules):
        write(f'overlay "Office" on "SNI 1:2000"\n{rules}', "office/edition.pasal")
        return "--rules", "office"

    return overlay

import pytest
from portals import HEAD, Loaded, e2k

from periksa.audits.loading import load_design
from periksa.common.diagnostics import InputError


@pytest.fixture
def project(write):
    """Writes a design, with a model file unless `model` is None and a file for each table."""

    def project(text="", *tables, model="", settings="", head=HEAD):
        files = [write(each, f"out/table{at}.csv") for at, each in enumerate(tables)]
        files += [] if model is None else [write(model or e2k(), "out/model.e2k")]
        listed = ", ".join(f"out/{file.name}" for file in files)
        return write(f"{head}analysis: {{files: [{listed}], {settings}}}\n{text}\n")

    return project


@pytest.fixture
def load(project):
    return lambda *arguments, **options: Loaded(load_design(project(*arguments, **options)))


@pytest.fixture
def refusal(load):
    def refusal(*arguments, **options):
        with pytest.raises(InputError) as failure:
            load(*arguments, **options)
        return str(failure.value)

    return refusal

"""Takes the text of a rule file through all that the product does with one."""

import periksa
from periksa.rulebook.loading import load_book
from periksa.rulebook.locations import Wanted
from periksa.ruletools.examples import Examples, example_cases

HEAD = 'edition "Test 1" of "Test"\n'


def exercised(text, folder, design=""):
    """The failures of its examples, and the report on a design."""
    rules, path = folder / "rules", folder / "design.yaml"
    rules.mkdir(exist_ok=True)
    (rules / "edition.pasal").write_text(HEAD, encoding="utf-8")
    (rules / "test.pasal").write_text(text, encoding="utf-8")
    book = load_book([Wanted("Test 1")], rules=[rules])
    examples = Examples(book)
    own = (case for case in example_cases(book) if case.example.span.source.name.endswith("test.pasal"))
    failures = [str(failure) for case in own if (failure := examples.run(case).failure)]
    path.write_text(f"standards: [Test 1]\n{design}", encoding="utf-8")
    return failures, periksa.render(periksa.audit(periksa.load(path, rules=rules)), trace="all")

import ast
import subprocess
import sys

LAYERS = [
    "_collector",
    "common",
    "language",
    "mechanics",
    "rulebook",
    "design",
    "analysis",
    "engine",
    "audits",
    "report",
    "checklists",
    "suggestions",
    "diffs",
    "ruletools",
    "_api",
    "cli",
]


def test_imports_point_up_the_list_of_layers(root):
    package, wrong = root / "src" / "periksa", []
    for path in package.rglob("*.py"):
        layer = path.relative_to(package).parts[0].removesuffix(".py")
        if layer.startswith("__"):
            continue
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            modules = [alias.name for alias in node.names] if isinstance(node, ast.Import | ast.ImportFrom) else []
            modules = [f"{node.module}.{name}" for name in modules] if isinstance(node, ast.ImportFrom) else modules
            imported = (module.split(".")[1] for module in modules if module.startswith("periksa."))
            wrong += [f"{path.name} imports {name}" for name in imported if LAYERS.index(name) > LAYERS.index(layer)]
    assert wrong == []


def test_the_command_line_starts_without_the_heavy_libraries():
    probe = "import sys, periksa.cli; print(*sorted({'numpy', 'pydantic', 'lark', 'jinja2'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", probe], capture_output=True, text=True, check=True).stdout == "\n"


def test_an_audit_on_cached_rules_needs_no_parser(root):
    design = root / "examples" / "beams.yaml"
    audit = f"import sys, periksa; periksa.render(periksa.audit(periksa.load({str(design)!r})))"
    probe = f"{audit}; print(*sorted({{'lark', 'networkx', 'xlsxwriter', 'python_calamine'}} & set(sys.modules)))"
    runs = [subprocess.run([sys.executable, "-c", probe], capture_output=True, text=True, check=True) for _ in range(2)]
    assert runs[1].stdout == "\n"

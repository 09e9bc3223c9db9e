import ast

from tests.conftest import ROOT

LAYERS = (
    "version errors exact restraint files markup parallel notation theory solver derivations approximations tables "
    "design verification literature documents cli __main__"
)
SOURCES = {path: ast.parse(path.read_text(encoding="utf-8")) for path in (ROOT / "ksym").rglob("*.py")}


def layer(path):
    return path.relative_to(ROOT / "ksym").parts[0].removesuffix(".py")


def test_imports_run_one_way():
    order = LAYERS.split()
    upwards = [
        (str(path), node.module)
        for path, tree in SOURCES.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.ImportFrom) and node.module.startswith("ksym.") and layer(path) != "__init__"
        if order.index(node.module.split(".")[1]) > order.index(layer(path))
    ]
    assert len(SOURCES) > 100 and upwards == []


def test_only_the_command_line_prints():
    printing = {
        layer(path)
        for path, tree in SOURCES.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "print"
    }
    assert printing == {"cli"}

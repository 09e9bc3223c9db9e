"""Functions in another process, programs, workbooks and formulas."""

import shlex
import sys
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest

import ksym
from ksym.verification import survey

SOLVER = """
import math, os, sys, time
def k(a, b):
    if a == b == math.inf:
        return math.inf
    low, high = 0, math.pi
    for _ in range(42):
        u = (low + high) / 2
        low, high = (u, high) if math.atan2(6, a * u) + math.atan2(6, b * u) > u else (low, u)
    return math.pi / u
"""
LINES = "for line in sys.stdin:\n    a, b = map(float, line.split())\n    "
FRENCH = "=SQRT((1.6*{a}*{b}+4*({a}+{b})+7.5)/({a}+{b}+7.5))"
PYTHON = f'"{sys.executable}" -S'


@pytest.fixture
def verify(ksym_cli):
    def run(*words, code=""):
        Path("mine.py").write_text(SOLVER + code)
        return ksym_cli("verify", *words, "--frame", "sway", "--json")

    return run


def kinds(result):
    return {finding["kind"] for finding in result.json["findings"]}


@pytest.mark.parametrize("target", ["mine.py:loud", "mine:loud"])
def test_a_function_may_print_and_read_as_it_likes(verify, target):
    code = "print('loading')\ndef loud(a, b):\n    print(a, sys.stdin.read()); os.write(1, b'x'); return k(a, b)"
    result = verify(target, code=code)
    assert (result.status, result.json["matches"]) == (0, "exact") and "prints" in " ".join(result.json["notes"])


def test_call_adapts_an_odd_signature(verify):
    code = "def length(*, top, bottom, height):\n    return {'l0': height * k(top, bottom)}"
    refused = verify("mine.py:length", code=code)
    assert refused.status == 2 and "--call" in refused.err
    assert verify("mine.py:length", "--call", "f(top=a, bottom=b, height=3)['l0'] / 3", code=code).status == 0


@pytest.mark.parametrize(
    ("body", "kind"),
    [("while a > 40: pass", "timeout"), ("a > 40 and os._exit(3)", "crash"), ("a > 40 and sys.exit()", "crash")],
)
def test_a_hang_or_a_death_is_a_finding_and_the_run_goes_on(verify, monkeypatch, body, kind):
    monkeypatch.setattr(survey, "_MOST_LOSSES", 14)
    code = f"def f(a, b):\n    {body}\n    return k(a, b)"
    result = verify("mine.py:f", "--timeout", 0.3, code=code)
    assert (result.status, kinds(result)) == (1, {kind}) and result.json["checked"] > 60
    (finding,) = result.json["findings"]
    assert finding["a"] > 40 and finding["got"] is None


def test_a_findings_line_reproduces_it(verify, ksym_cli):
    (finding,) = verify("mine.py:k", "--call", "min(f(a, b), 5)").json["findings"]
    again = ksym_cli(*shlex.split(finding["reproduce"])[1:], "--json")
    assert (again.status, again.json["checked"], again.json["findings"][0]["got"]) == (1, 1, 5)


def test_a_slow_target_gets_fewer_probes_and_the_report_says_so(monkeypatch):
    monkeypatch.setattr(survey, "_SECONDS", 0.5)
    clock = [0.0]
    monkeypatch.setattr(survey.time, "monotonic", lambda: clock[0])

    def slow(a, b):
        clock[0] += 0.001
        return ksym.k(a, b, frame="sway")

    report = ksym.verify(slow, frame="sway")
    assert report.passed and report.checked == 320 and "fewer probes" in report.notes[0]
    assert all(part.checked > 10 for part in report.ranges)


@pytest.mark.parametrize(
    "code",
    [
        LINES + "print(k(a, b), flush=True)",
        "print('K solver 2.1')\n" + LINES + "print('K =', k(a, b))\nprint('done.')",
        LINES + "print(str(k(a, b)).replace('.', ','), end='\\r\\n')",
    ],
)
def test_a_program_passes_whether_or_not_it_buffers(verify, code):
    result = verify("--command", f"{PYTHON} mine.py", code=code)
    assert (result.status, result.json["matches"]) == (0, "exact") and result.json["checked"] > 2000


@pytest.mark.parametrize(
    ("statement", "kind"),
    [
        ("time.sleep(99)", "timeout"),
        ("1 / 0", "crash"),
        ("continue", "not-a-number"),
        ("print('NaN'); continue", "not-a-number"),
    ],
)
def test_a_programs_fault_is_pinned_on_the_right_pair(verify, statement, kind):
    code = LINES + f"if (a, b) == (2, 10): {statement}\n    print(k(a, b))"
    result = verify("--command", f"{PYTHON} mine.py", "--timeout", 1, code=code)
    assert [(f["kind"], f["a"], f["b"], f["count"]) for f in result.json["findings"]] == [(kind, 2, 10, 1)]


def test_a_command_with_placeholders_runs_once_a_point(verify):
    code = "print(k(*map(float, sys.argv[1:])))"
    assert verify("--command", f"{PYTHON} mine.py {{a}} {{b}}", "--at", "0.000001,inf", code=code).status == 0


def workbook(formula, saved=None):
    book = openpyxl.Workbook()
    book.active.title = "My input"
    book.active.append([1, 1])
    book.create_sheet("Calc").append(["='My input'!A1", "='My input'!B1", formula.format(a="A1", b="B1")])
    book.save("plain.xlsx")
    with zipfile.ZipFile("plain.xlsx") as source, zipfile.ZipFile("k.xlsx", "w") as target:
        for name in source.namelist():
            data = source.read(name).replace(b"<v></v>", b"<v />").replace(b"<v/>", b"<v />")
            target.writestr(name, data.replace(b"))</f><v />", f"))</f><v>{saved}</v>".encode()) if saved else data)
    return "k.xlsx", "--cells", "'My input'!A1,B1,Calc!C1"


def test_a_workbook_is_really_recalculated(verify):
    result = verify(*workbook(FRENCH, saved=1.8**0.5))
    assert (result.status, result.json["matches"], kinds(result)) == (1, "french-sway", {"inaccurate"})
    assert "reproduced the saved result" in " ".join(result.json["notes"])
    assert verify(*workbook(FRENCH), "--against", "french-sway").status == 0


@pytest.mark.parametrize(
    ("formula", "saved", "cause"),
    [
        (FRENCH, 1.5, "saved with 1.5"),
        ("=IFERROR(KFACTOR({a},{b}),1)", None, "KFACTOR"),
        ("=1+{a}", None, "does not depend on My input!B1"),
        ("1.317", None, "no formula"),
        ("=C1+{a}+{b}", None, "cannot verify"),
    ],
)
def test_what_ksym_cannot_recalculate_is_not_called_a_fault(verify, formula, saved, cause):
    result = verify(*workbook(formula, saved))
    assert (result.status, result.out) == (2, "") and "cannot verify" in result.err and cause in result.err


def test_a_formula_is_read_as_excel_would_only_after_an_equals_sign(verify):
    assert verify("--formula", FRENCH.format(a="$C$4", b="D4")).json["matches"] == "french-sway"
    assert verify("--formula", ksym.formulas["ksym-sway"].text).status == 0
    assert "not-a-number" in kinds(verify("--formula", "=MAX(1,SQRT(1+10*GA*GB/(GA+GB)))"))
    assert "decimal comma" in verify("--formula", "=SQRT(1,6*GA+GB)").err


def test_reports_keep_users_text_as_text(verify):
    code = "def f(a, b):\n    raise ValueError('<script>alert(1)</script> $x$ \\x1b[31m ![](http://x)')"
    verify("mine.py:f", "-o", "r.html", "-o", "r.xml", "-o", "r.json", code=code)
    page = Path("r.html").read_text(encoding="utf-8")
    assert "&lt;script&gt;" in page and "<script" not in page and 'src="http' not in page and "\x1b" not in page
    assert page.count('<img src="data:image/svg+xml') == 1
    suite = ElementTree.parse("r.xml").find("testsuite")
    assert suite.get("failures") == "2" and suite.findall("*/failure")[1].get("type") == "crash"

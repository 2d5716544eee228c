import pytest
from click.testing import CliRunner

from gaugebook.cli.main import main
from gaugebook.methods.catalogue import methods
from gaugebook.validation import cases, reports
from tests.support.paper import assert_well_set, words_of


@pytest.mark.parametrize("case", cases.all_cases(), ids=lambda case: case.id)
def test_reference_case(case):
    outcome = cases.run(case)

    assert outcome.passed, "\n".join(reports.lines_of(outcome))


def test_every_method_has_a_case():
    assert {case.method for case in cases.all_cases()} == methods().keys()


def test_a_wrong_figure_a_missing_one_and_a_refusal_each_fail():
    case = next(each for each in cases.all_cases() if each.id == "ea402-s2-weight")
    off = cases.Expectation(expected=10000.026, tolerance=0.0005, basis="published")

    for change in ({"figures": {"m_X.value": off}}, {"figures": {"other.value": off}}, {"inputs": {}}):
        assert not cases.run(case.model_copy(update=change)).passed


def test_the_command_prints_each_figure_and_writes_the_report(processes, tmp_path):
    validated = processes.run("validate", "--pdf", "report.pdf")

    count = len(cases.all_cases())
    assert validated.returncode == 0
    assert "JCGM 100:2008, H.1" in validated.stdout
    assert "l.u: expected 32 (published), obtained 31.66, tolerance 0.5" in validated.stdout
    document = (tmp_path / "report.pdf").read_bytes()
    assert_well_set(document, quoted=("accuracy_class", "water_temperature"))
    report = words_of(document)
    assert "Calibration pressure, no. 1: estimate" in report
    assert f"{count} of {count} cases agree" in report
    assert all(case.id in report for case in cases.all_cases())


def test_the_command_fails_if_a_case_does(monkeypatch):
    broken = cases.all_cases()[0].model_copy(update={"inputs": {}})
    monkeypatch.setattr(cases, "all_cases", lambda: [broken])

    result = CliRunner().invoke(main, ["validate"])

    assert (result.exit_code, "FAILED" in result.output) == (1, True)

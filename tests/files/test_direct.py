"""A report is calculated without the engine, and gets the values that the engine gives."""

import pytest

from tests.files import generated_formulas
from tests.files.books import as_bytes, build
from tests.files.test_functions import DATA, FORMULAS
from tests.generated import REPORTS, ROOT
from xlframe.recalc.direct import calculate_directly
from xlframe.recalc.recalculation import recalculate
from xlframe.recalc.values import agree
from xlframe.xlsx.workbook import Workbook


def opened(cells, **more):
    return Workbook(as_bytes(build(cells, **more)), "")


@pytest.mark.parametrize("name", REPORTS)
def test_a_report_needs_no_engine_and_agrees_with_it(name):
    data = (ROOT / "workbooks" / f"{name}.xlsx").read_bytes()
    direct, by_engine = Workbook(data, ""), Workbook(data, "")
    for sheet, at in direct.formula_keys():
        direct.sheet(sheet).set_value(at, None, is_result=True)
    assert calculate_directly(direct) and recalculate(by_engine) == []
    for sheet in direct.sheets():
        other = by_engine.sheet(sheet.name)
        assert [at for at in sheet.cells if not agree(sheet.value(at), other.value(at), 1e-9)] == []


def test_any_formula_is_either_left_to_the_engine_or_agrees_with_it():
    rows, generated = generated_formulas.sample(3, 1)
    taken = 0
    for data, formulas in (
        ([row[:4] for row in DATA], FORMULAS),
        (rows, [f for _, f in generated]),
    ):
        data = [[None if str(cell).startswith("=") else cell for cell in row] for row in data]
        texts = [each for each in formulas if each[0] != "{" and "RAND" not in each]
        cells = {f"Z{row}": f"={text}" for row, text in enumerate(texts, 40)}
        by_engine, book = (opened(each, blocks={"A1": data}) for each in (cells, {}))
        recalculate(by_engine)
        for row, text in enumerate(texts, 40):
            book.sheet("Calc").set_formula((40, 26), text)
            if calculate_directly(book) and "NOW" not in text:
                taken += 1
                ours, theirs = book.sheet("Calc").value((40, 26)), by_engine.sheet("Calc")
                assert agree(ours, theirs.value((row, 26))), text
    assert taken > 300


def test_a_long_chain_may_run_either_way_and_through_an_array():
    cells = {f"A{row}": f"=A{row + 1}+1" for row in range(1, 3000)}
    cells |= {"A3000": "=SUM(D1:D2)", "D1:D2": "=-MMULT(MINVERSE(F1:G2),H1:H2)"}
    book = opened(cells, blocks={"F1": [[2, 0, -6], [0, 4, -8]]})
    assert calculate_directly(book)
    assert book.sheet("Calc").value((1, 1)) == 2999 + 3 + 2


@pytest.mark.parametrize(
    "formula", ["=B1+1", "=SUM(A1:B1)", "=1/C1", "=SUM(ABS(C1:C2))", "=XF_INERTIA(250,600)", "=k"]
)
def test_nothing_is_stored_where_the_engine_is_needed(formula):
    book = opened({"A1": "=2*3", "B1": formula}, names={"k": "A1"})
    assert not calculate_directly(book)
    assert book.sheet("Calc").value((1, 1)) is None

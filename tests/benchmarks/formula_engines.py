"""Formula engines beside LibreOffice: `python -m tests.benchmarks.formula_engines`."""

import time
from collections import Counter
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import formualizer
import ironcalc

from tests.files import generated_formulas
from tests.files.books import build, saved
from tests.files.test_functions import DATA, FORMULAS, results, workbook
from tests.support.office import recalculate
from xlframe.recalc import recalculation
from xlframe.recalc.values import to_stored
from xlframe.xlsx.workbook import Workbook

# The tests use other seeds.
SEEDS = (101, 102, 103)
LONG_SHEET = [
    "=A{0}*$A$1^2/8",
    "=SUM(A{0}:B{0})",
    '=IF(B{0}<=C{0},"OK","FAIL")',
    "=ROUND(B{0}/C{0},2)",
    "=VLOOKUP(A{0},$A$1:$A$50,1)",
    "=MAX(B{0},C{0})-E{0}",
]


def by_ironcalc(path):
    model = ironcalc.load_from_xlsx(str(path), "en", "UTC")
    model.evaluate()
    return lambda row, column: model.get_cell_value(0, row, column)


def by_formualizer(path):
    engine = formualizer.Workbook.from_bytes(path.read_bytes())
    engine.set_temporal_egress("serial")
    engine.evaluate_all()

    def value(row, column):
        found = engine.get_value("Calc", row, column)
        return f"#{to_stored(found).lstrip('#')}" if isinstance(found, dict) else to_stored(found)

    return value


def by_xlframe(path):
    book = Workbook(path.read_bytes(), path.name)
    recalculation.recalculate(book)
    return lambda *at: book.sheet("Calc").value(at)


ENGINES = {"formualizer": by_formualizer, "ironcalc": by_ironcalc, "xlframe": by_xlframe}


def verdict(formula, ours, theirs):
    if generated_formulas.agree(formula, ours, theirs):
        return "agrees"
    return "error" if str(ours).startswith("#") else "other value"


def seconds(engine, path):
    start = time.process_time()
    engine(path)
    return time.process_time() - start


def main(folder):
    samples = [(DATA, FORMULAS)]
    for seed in SEEDS:
        table, formulas = generated_formulas.sample(seed, repeats=3)
        samples.append((table, list(dict.fromkeys(text for _, text in formulas))))
    paths = [saved(workbook(f, data), folder / f"{n}.xlsx") for n, (data, f) in enumerate(samples)]
    rows = [[row, *(formula.format(row) for formula in LONG_SHEET)] for row in range(1, 5001)]
    *copies, long = recalculate(
        [*paths, saved(build(blocks={"A1": rows}), folder / "long.xlsx")], folder
    )
    print("| Engine | Agrees | Gives an error | Gives another value | 30,000 formulas (s) |")
    for name, engine in ENGINES.items():
        counts = Counter()
        for (_, formulas), path, copy in zip(samples, paths, copies, strict=True):
            theirs, value = results(Workbook(copy.read_bytes(), name), formulas), engine(path)
            for row, formula in enumerate(formulas, 1):
                counts[verdict(formula, value(row, 16), theirs[formula])] += 1
        shown = " | ".join(f"{counts[key]:,}" for key in ("agrees", "error", "other value"))
        print(f"| {name} | {shown} | {median(seconds(engine, long) for _ in range(3)):.2g} |")


if __name__ == "__main__":
    with TemporaryDirectory() as name:
        main(Path(name))

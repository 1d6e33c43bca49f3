"""Fills a template once for each row of a schedule, on every core."""

import os
import signal
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, as_completed
from dataclasses import dataclass, field, replace
from pathlib import Path

from xlframe.files.output import OutputError, csv_text, refuse_overwriting, write_file
from xlframe.files.pdf import print_pdfs, require_libreoffice
from xlframe.model.errors import XlframeError
from xlframe.sheets.filling import Template, left_from_before, save_filled
from xlframe.sheets.schedule import Job, read_jobs
from xlframe.sheets.setting_values import require_name, table_file
from xlframe.tables.cells import Cell, fold, is_blank

SUMMARY = "summary.csv"
_MOST_WORKERS = 61  # that Windows allows


@dataclass(frozen=True)
class JobResult:
    """`path` is None if nothing was saved. `results` are the named cells that are calculated."""

    row: int
    path: Path | None
    results: dict[str, Cell] = field(default_factory=dict)
    problems: tuple[str, ...] = ()


@dataclass(frozen=True)
class _Batch:
    template: Template
    folder: Path
    inputs: tuple[Path, ...]

    def path(self, job: Job) -> Path:
        return self.folder / f"{job.stem}{self.template.suffix}"

    def run(self, job: Job) -> JobResult:
        path = self.path(job)
        if job.problem:
            return JobResult(job.row, None, problems=(job.problem,))
        try:
            _refuse_links(path, path.with_suffix(".pdf"))
            results, problems = save_filled(self.template, job.values, path, self.inputs)
        except XlframeError as error:
            return JobResult(job.row, None, problems=error.problems)
        except Exception as error:
            return JobResult(job.row, None, problems=(f"xlframe itself failed: {error!r}.",))
        return JobResult(job.row, path, results, tuple(problems))


def fill_each(
    template: str | os.PathLike[str],
    jobs: str | os.PathLike[str],
    folder: str | os.PathLike[str],
    values: Mapping[str, Cell] | None = None,
    *,
    pdf: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> list[JobResult]:
    """Fill a template for each row of a CSV file or workbook, and write summary.csv beside them.

    `values` serve every job whose row leaves them blank. A row that fails does not stop the rest:
    see each result's `problems`. `progress` is called with the jobs done and their total.
    """
    source, common, out = Template.read(Path(template)), dict(values or {}), Path(folder)
    book = source.open()
    for name in common:
        require_name(book, name)
    todo = [_with_common(job, common) for job in read_jobs(Path(jobs), book)]
    files = {file for job in todo for cell in job.values.values() if (file := table_file(cell))}
    inputs = (Path(jobs), *(file for file in files if os.path.isfile(file)))  # noqa: PTH113  never raises
    batch = _Batch(source, out, inputs)
    if pdf:
        require_libreoffice()
    _make_folder(out)
    _refuse_links(out / SUMMARY)
    refuse_overwriting(out / SUMMARY, inputs)

    done: dict[int, JobResult] = {}
    report = progress or (lambda *_: None)
    report(0, len(todo))
    for result in _run(batch, todo):
        done[result.row] = result
        report(len(done), len(todo))
    results = [done[job.row] for job in todo]
    if pdf:
        results = _printed(results)
    results = [
        _with_leftovers(r, batch.path(job), pdf) for job, r in zip(todo, results, strict=True)
    ]
    # With the mark, Excel reads the file as UTF-8.
    write_file(out / SUMMARY, csv_text(_summary(results)).encode("utf-8-sig", errors="replace"))
    return results


def _with_common(job: Job, common: dict[str, Cell]) -> Job:
    own = {fold(name) for name, cell in job.values.items() if not is_blank(cell)}
    shared = {name: cell for name, cell in common.items() if fold(name) not in own}
    given = set(map(fold, shared))
    return job._replace(
        values=shared | {n: c for n, c in job.values.items() if fold(n) not in given}
    )


def _make_folder(folder: Path) -> None:
    if folder.suffix.casefold() in (".xlsx", ".xlsm") and not folder.is_dir():
        raise OutputError(f"{folder}: each job gets its own workbook, so give a folder for them.")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise OutputError(
            f"{folder}: cannot be made a folder ({error.strerror}). Give another."
        ) from None


def _refuse_links(*paths: Path) -> None:
    for path in filter(Path.is_symlink, paths):
        raise OutputError(f"{path}: is a link, which may lead out of the folder. Remove it.")


def _run(batch: _Batch, jobs: Sequence[Job]) -> Iterator[JobResult]:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    workers = min(cores or 1, len(jobs), _MOST_WORKERS)
    if workers == 1:
        yield from map(batch.run, jobs)
        return
    # Ctrl-C is this process's to handle, so that workers finish the files they have begun.
    pool = ProcessPoolExecutor(workers, None, signal.signal, (signal.SIGINT, signal.SIG_IGN))
    try:
        futures = {pool.submit(batch.run, job): job for job in jobs}
        for future in as_completed(futures):
            try:
                yield future.result()
            except BrokenExecutor:
                problem = "its process was stopped, perhaps for lack of memory. Run it again."
                yield JobResult(futures[future].row, None, problems=(problem,))
    finally:
        pool.shutdown(cancel_futures=True)


def _printed(results: list[JobResult]) -> list[JobResult]:
    sound = [result.path for result in results if result.path and not result.problems]
    failed = print_pdfs(sound)
    return [replace(r, problems=(failed[r.path],)) if r.path in failed else r for r in results]


def _with_leftovers(result: JobResult, path: Path, pdf: bool) -> JobResult:
    if not result.problems:
        return result
    untouched = [path] * (result.path is None) + [path.with_suffix(".pdf")] * pdf
    return replace(result, problems=(*result.problems, *left_from_before(*untouched)))


def _summary(results: list[JobResult]) -> list[list[Cell]]:
    names = list(dict.fromkeys(name for result in results for name in result.results))
    rows: list[list[Cell]] = [["row", "file", "status", *names, "problems"]]
    for each in results:
        status = "failed" if each.problems else "ok"
        values = [each.results.get(name) for name in names]
        rows.append(
            [each.row, each.path and each.path.name, status, *values, " ".join(each.problems)]
        )
    return rows

"""What the ribbon's buttons do. Each gives Excel a file to open and a message to show."""

import functools
import tempfile
from collections.abc import Callable
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from ntdxl._errors import InputError
from ntdxl._files import write_bytes
from ntdxl.addin.places import Excel, OpenWorkbook, is_url, local_file

_LONGEST_MESSAGE = 900  # A message box cuts its text at about 1,000 characters.
_SUFFIXES = {51: ".xlsx", 52: ".xlsm"}
"""By Excel's number for a format. A copy keeps its format, and a new workbook's name does not show it."""
_TOUR = "function-tour.xlsx"
_copies: dict[str, tempfile.TemporaryDirectory[str]] = {}


class Reply(NamedTuple):
    path: Path | None = None
    message: str = ""


def _lines(*lines: str) -> str:
    return "\n".join(line for line in lines if line)


def _saved(book: OpenWorkbook, target: Path, *notes: str) -> Reply:
    return Reply(target, _lines(f"Saved as {target}", book.why_elsewhere, *notes))


def _new(model: str, chosen: str, excel: Excel) -> Reply:
    from ntdxl.study.targets import write_template

    if is_url(chosen):
        target = write_template(
            model, excel.unused(excel.default_folder, PureWindowsPath(chosen).stem, ".xlsx")
        )
        return Reply(target, f"Saved as {target}\nntdxl cannot write online. Use Save As to put it there.")
    if Path(chosen).exists():
        raise InputError(f"{chosen} exists already. Choose another name.")
    return Reply(write_template(model, Path(chosen)))


def _run(book: OpenWorkbook) -> Reply:
    from ntdxl.reporting.settings import Settings
    from ntdxl.study.request import Request
    from ntdxl.study.run import start

    study = start(Request(book.copy, Settings(draws=None)))
    target = book.target("results")
    write_bytes(target, study.workbook_as(target.suffix))
    return _saved(book, target, *study.warnings(), *study.workbook_warnings())


def _check(book: OpenWorkbook) -> Reply:
    from ntdxl.study.check import check

    return Reply(message=_lines(*check(book.copy).in_brief()))


def _rows(book: OpenWorkbook) -> Reply:
    from ntdxl.batch.starter import Starter

    starter, target = Starter(book.copy), book.target("rows", ".xlsx")
    starter.write(target)
    advice = (
        "Delete the columns you do not need, add a row for each workbook, and save it. "
        f"Then go back to {book.stem}, and click Batch, Run a table."
    )
    return _saved(book, target, advice, *starter.warnings)


def _batch(book: OpenWorkbook, chosen: str) -> Reply:
    from ntdxl._parallel import start_workers
    from ntdxl._progress import no_progress
    from ntdxl.batch.runner import SUMMARY_FILES, Batch

    table = local_file(chosen)
    if table is None:
        raise InputError(f"{chosen} is online only. Save a copy on this computer, and choose that.")
    if table.name.lower() in book.excel.unsaved_names:
        raise InputError(f"{table.name} has changes that are not saved. Save it, and try again.")
    folder = book.folder / f"{book.stem}-{table.stem}"
    batch = Batch(str(book.copy), table, folder, draws=None, seed=None, summary_only=False, force=False)
    report = batch.run(lambda tasks: start_workers(most=tasks), no_progress)
    said = _lines(f"Saved in {folder}", book.why_elsewhere, report.tally, *report.faults, *report.warnings)
    return Reply(folder / SUMMARY_FILES[0], said)


def _link(book: OpenWorkbook, selection: str = "") -> Reply:
    from ntdxl.addin.selection import selected_results
    from ntdxl.study.link import link

    (results, labels), target = selected_results(book.copy, selection), book.target("linked")
    link(book.copy, target, results=results)
    return _saved(
        book,
        target,
        "On its new sheet, give a Low and a High to each uncertain input. Then click Run analysis.",
        f"Results: {', '.join(cell for _, cell in results)}.",
        f"Left out, as they hold text: {', '.join(labels)}." if labels else "",
    )


def _copy_place(name: str, file_format: float) -> list[str]:
    """Where Excel is to save a copy. It has the workbook's own name, in a folder to itself."""
    suffix = PureWindowsPath(name).suffix.lower() or _SUFFIXES.get(int(file_format), "")
    if suffix not in _SUFFIXES.values():
        return ["", f"ntdxl cannot read {name} in its format. Use Save As, and choose .xlsx or .xlsm."]
    folder = tempfile.TemporaryDirectory(prefix="ntdxl-", ignore_cleanup_errors=True)
    copy = str(Path(folder.name, PureWindowsPath(name).stem + suffix))
    _copies[copy] = folder
    return [copy, ""]


def _help(state: str | None = None) -> list[str]:
    """A name without a folder tells the VBA to show the workbook that is open already."""
    from ntdxl.addin.tour import tour_bytes

    if Excel.parse(state or "").has_open(Path(_TOUR)):
        return [_TOUR, ""]
    target = _help_folder() / _TOUR
    if not target.exists():
        write_bytes(target, tour_bytes())
    return [str(target), ""]


@functools.cache
def _help_folder() -> Path:
    return Path(tempfile.mkdtemp(prefix="ntdxl-"))


def _answer(action: Callable[[], Reply], excel: Excel, rename: tuple[str, str] = ("", "")) -> list[str]:
    try:
        path, message = action()
    except InputError as error:
        path, message = None, str(error)
    if path and excel.has_open(path):
        message = _lines(f"Close the open {path.name}. Then you can open {path}", message)
        path = None
    message = message.replace(*rename)
    if len(message) > _LONGEST_MESSAGE:
        message = f"{message[:_LONGEST_MESSAGE]}...\nThere is more. The ntdxl command prints it all."
    return [str(path or ""), message]


def _on_new(model: str, chosen: str, state: str | None = None) -> list[str]:
    excel = Excel.parse(state or "")
    return _answer(lambda: _new(model, chosen, excel), excel)


def _on_workbook(action: Callable[..., Reply]) -> Callable[..., list[str]]:
    """xlwings hands over empty text as None. `chosen` is what the user picked, for the actions that ask."""

    def answer(
        copy: str, name: str, folder: str | None, state: str | None = None, *chosen: str | None
    ) -> list[str]:
        excel = Excel.parse(state or "")
        try:
            book = OpenWorkbook.find(copy, name, folder or "", excel)
            return _answer(lambda: action(book, *filter(None, chosen)), excel, rename=(copy, name))
        finally:
            if copy in _copies:
                _copies.pop(copy).cleanup()

    return answer


ACTIONS: dict[str, Callable[..., list[str]]] = {
    "ribbon_copy": _copy_place,
    "ribbon_new": _on_new,
    "ribbon_run": _on_workbook(_run),
    "ribbon_check": _on_workbook(_check),
    "ribbon_rows": _on_workbook(_rows),
    "ribbon_batch": _on_workbook(_batch),
    "ribbon_link": _on_workbook(_link),
    "ribbon_help": _help,
}

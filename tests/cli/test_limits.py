"""Past a limit the refusal is quick and plain; a locked file or a full disk loses nothing."""

import subprocess
import sys
import zipfile

import pytest
from support.commands import ntdxl_command, refusal
from support.editing import template

from ntdxl import _limits

PODO = "podoconiosis-burden"
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it sets Linux's limits on a process")


def capped(folder, *arguments, file_bytes=2**30):
    """Run with 1 GiB of memory and 30 seconds of processor time, and give the refusal."""
    import resource

    def limit():
        for kind, most in (
            (resource.RLIMIT_AS, 2**30),
            (resource.RLIMIT_CPU, 30),
            (resource.RLIMIT_FSIZE, file_bytes),
        ):
            resource.setrlimit(kind, (most, most))

    command = [sys.executable, "-B", "-m", "ntdxl", *map(str, arguments)]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, preexec_fn=limit)
    assert done.returncode == 2 and "Traceback" not in done.stderr, done.stderr
    return done.stderr


@on_linux
def test_a_file_that_is_too_large(tmp_path):
    with (tmp_path / "big.xlsx").open("wb") as file:
        file.truncate(20 * 2**30)
    assert "limit of 50 MB" in capped(tmp_path, "run", "big.xlsx")


@on_linux
def test_a_file_that_unpacks_too_large(tmp_path):
    with (
        zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/a.xml", "w") as part,
    ):
        for _ in range((_limits.UNPACKED_BYTES >> 20) + 1):
            part.write(bytes(2**20))
    assert "limit of 300 MB" in capped(tmp_path, "run", "big.xlsx")


@on_linux
def test_too_many_rows(tmp_path):
    (tmp_path / "rows.csv").write_text("name,cases\n" + "A,1\n" * 3_000_000)
    assert "limit of 20,000 rows" in capped(tmp_path, "batch", PODO, "rows.csv", "-o", "out")


@on_linux
def test_too_many_states(tmp_path):
    (tmp_path / "states.csv").write_text("state\n" + "".join(f"S{n}\n" for n in range(5000)))
    assert "limit of 50 rows" in capped(tmp_path, "run", "cohort-cea", "--table", "states=states.csv")


@on_linux
@pytest.mark.parametrize(
    ("option", "words"), [("--set=cycles=1000000000", "2400"), ("--draws=10000000000", "2,000,000")]
)
def test_too_many_cycles_or_draws(tmp_path, option, words):
    assert words in capped(tmp_path, "run", "cohort-cea", option)


@on_linux
def test_a_full_disk_leaves_the_old_file(tmp_path):
    path = template(PODO, tmp_path)
    before = path.read_bytes()
    assert "the disk is full" in capped(tmp_path, "run", PODO, "-o", path, "--force", file_bytes=5000)
    assert path.read_bytes() == before and list(tmp_path.iterdir()) == [path]


def test_a_file_that_is_open_in_excel(tmp_path, monkeypatch):
    path = template(PODO, tmp_path)
    before, lock = path.read_bytes(), tmp_path / f"~${path.name}"
    lock.touch()
    assert "open in Excel" in refusal("run", PODO, "-o", path, "--force")
    lock.unlink()

    def locked(*_):
        raise PermissionError(13, "in use by another process")

    monkeypatch.setattr("pathlib.Path.replace", locked)  # What Windows does.
    assert "open in Excel" in refusal("run", PODO, "-o", path, "--force")
    assert path.read_bytes() == before and list(tmp_path.iterdir()) == [path]


def words_and_modules_of(*arguments):
    code = "import sys; from ntdxl.cli import cli; cli(standalone_mode=False); print(*sys.modules)"
    command = [sys.executable, "-c", code, *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()


def test_a_run_of_a_papers_model_imports_no_reader_and_no_workers(tmp_path):
    loaded = words_and_modules_of("run", PODO, "-o", tmp_path / "out.xlsx")
    unwanted = {"pandas", "scipy.special", "multiprocessing", "ntdxl.xlsx.reading", "ntdxl.formulas"}
    assert "openpyxl" in loaded and not unwanted.intersection(loaded)


def test_help_imports_nothing_heavy():
    loaded = words_and_modules_of("--help")
    assert "batch" in loaded and {"numpy", "openpyxl", "pandas", "rich", "xlwings"}.isdisjoint(loaded)


def test_an_unknown_model_or_file():
    assert "Did you mean 'school-mda'?" in refusal("run", "schol-mda")
    assert "does not exist" in refusal("check", "missing.xlsx")
    assert "adl_share" in ntdxl_command("models", PODO).stdout

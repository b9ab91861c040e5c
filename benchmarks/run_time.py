"""Processor time of `ntdxl run` on each default model, against another copy of the package.

    python benchmarks/run_time.py FOLDER

FOLDER holds the other `ntdxl` folder. Each figure is the least of five runs, which alternate between the
two. It needs Linux or macOS.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
MODELS = [
    "podoconiosis-burden",
    "school-mda",
    "lymphoedema-care",
    "lf-programme",
    "leprosy-pep",
    "cohort-cea",
]
REPEATS = 5


def processor_seconds(folder, *arguments):
    # Python looks in its working folder first, so that folder's package is the one that runs.
    process = subprocess.Popen(
        [sys.executable, *map(str, arguments)],
        cwd=folder,
        env={name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{arguments} failed in {folder}")
    return usage.ru_utime + usage.ru_stime


def main(other):
    if not (other / "ntdxl" / "__main__.py").exists():
        raise SystemExit(f"{other} holds no ntdxl package")
    with tempfile.TemporaryDirectory() as away:
        for model in MODELS:
            command = ["-m", "ntdxl", "run", model, "-o", Path(away, "out.xlsx"), "--force"]
            pairs = [[processor_seconds(at, *command) for at in (other, ROOT)] for _ in range(REPEATS)]
            before, now = map(min, zip(*pairs, strict=True))
            print(f"{model}: {now:.2f} s, which is {now / before:.2f} of {before:.2f} s")
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # As the command sets it.
    floor = min(processor_seconds(ROOT, "-c", "import numpy, openpyxl") for _ in range(REPEATS))
    print(f"Importing numpy and openpyxl alone: {floor:.2f} s")


if __name__ == "__main__":
    main(Path(sys.argv[1]))

"""The command line. A command imports its machinery only when it runs, to keep help quick."""

import atexit
import gc
import importlib
import os
import pkgutil
import signal
from typing import Any

import click

from ntdxl._errors import InputError
from ntdxl._version import __version__
from ntdxl.cli._streams import Streams

BAD_INPUT = 2
_INTERRUPTED = 130
_OBJECTS_BETWEEN_COLLECTIONS = 500_000


class _Commands(click.Group):
    """Each module here that has a public name holds one `command`."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        self._load()
        return super().list_commands(ctx)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        self._load()
        return super().get_command(ctx, cmd_name)

    def _load(self) -> None:
        for module in pkgutil.iter_modules(__path__):
            if not module.name.startswith("_"):
                self.add_command(importlib.import_module(f"{__name__}.{module.name}").command)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            click.echo(f"Error: {error}", err=True)
            ctx.exit(BAD_INPUT)
        except MemoryError:
            click.echo("Error: out of memory. Use fewer rows, draws or --jobs.", err=True)
            ctx.exit(BAD_INPUT)
        except KeyboardInterrupt:
            click.echo("Stopped. Finished files are kept.", err=True)
            ctx.exit(_INTERRUPTED)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="ntdxl")
def cli() -> None:
    """Health economics for neglected tropical diseases, in workbooks that anyone can check.

    Start with `ntdxl models`, then `ntdxl new MODEL`.
    """


def main() -> None:
    # Work is spread over processes; numpy's own threads would only compete with them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A command makes many objects and little garbage. Looking for it, and again at the exit, took an
    # eighth of a run.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    streams = Streams()
    try:
        # On Windows click would otherwise expand * and %NAME% inside users' values.
        cli(prog_name="ntdxl", windows_expand_args=False)
    except SystemExit as ending:
        if ending.code == _INTERRUPTED:
            signal.signal(signal.SIGINT, signal.SIG_IGN)  # People often press it twice.
        if streams.report_loss() and not ending.code:
            raise SystemExit(BAD_INPUT) from None
        raise

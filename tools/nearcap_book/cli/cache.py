"""The command that shows the cache's size, and removes what this code cannot use."""

from contextlib import closing, suppress
from pathlib import Path

import click

from nearcap_book.cli import options


@click.command()
@click.option("--prune", is_flag=True, help="Remove what this nearcap cannot use.")
@options.cache
def cache(prune: bool) -> None:
    """Show the size of the stored counts and of the compiled code.

    Both belong to one version of the code, and stay behind when it changes. Another checkout
    that shares the folder may still use what --prune removes.
    """
    from nearcap._cache import cache_directory
    from nearcap.montecarlo import housekeeping
    from nearcap.montecarlo.store import Store

    folder, stale_word = cache_directory(), "removed" if prune else "out of date"
    click.echo(f"cache: {folder}")
    store_path, points, stale_points = folder / "counts.sqlite", [], []
    if store_path.exists():
        with closing(Store(store_path)) as store:
            points = store.points()
            stale_points = housekeeping.stale_points(points)
            if prune:
                store.remove(stale_points)
    left = len(points) - prune * len(stale_points)
    click.echo(
        f"counts: {_amount(_size([store_path]))} for {left} points; {stale_word}: "
        f"{_amount(sum(point.size for point in stale_points))} for {len(stale_points)} points"
    )

    files, stale_files = housekeeping.compiled_files()
    size, stale_size = _size(files), _size(stale_files)
    if prune:
        for path in stale_files:
            path.unlink(missing_ok=True)
            with suppress(OSError):  # unless it was the last
                path.parent.rmdir()
    size -= prune * stale_size
    click.echo(f"compiled code: {_amount(size)}; {stale_word}: {_amount(stale_size)}")
    if not prune and (stale_points or stale_files):
        click.echo("--prune removes what is out of date.", err=True)


def _size(paths: list[Path]) -> int:
    total = 0
    for path in paths:
        with suppress(FileNotFoundError):  # another run may be at work
            total += path.stat().st_size
    return total


def _amount(size: int) -> str:
    for unit, name in [(10**9, "GB"), (10**6, "MB"), (10**3, "kB")]:
        if size >= unit:
            return f"{size / unit:.1f} {name}"
    return f"{size} bytes"

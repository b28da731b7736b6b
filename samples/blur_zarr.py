"""Blurs a Zarr volume into another, a chunk at a time, so that it may be far larger than memory.

    python blur_zarr.py scan.zarr blurred.zarr --sigma 3

It needs `pip install ".[dask]" zarr`. With --scheduler it runs on a cluster, whose workers must see both paths.
"""

import argparse
import contextlib
import sys
from pathlib import Path
from typing import Any

import dask.array as da
from distributed import Client, LocalCluster, futures_of, progress

from extbinomial import ndimage


def blur_zarr(client: Any, source: Path, target: Path, sigma: list[float], blur: Any = ndimage.gaussian_filter) -> None:
    volume = da.from_zarr(str(source))
    blurred = blur(volume, sigma if len(sigma) > 1 else sigma[0])
    writing = client.persist(blurred.to_zarr(str(target), compute=False))
    if sys.stdout.isatty():  # a log would get ten bars a second
        progress(writing)
    client.gather(futures_of(writing))  # raises what a worker raised


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("source", type=Path)
    parser.add_argument("target", type=Path)
    parser.add_argument("--sigma", type=float, nargs="+", required=True, help="one for all axes, or one for each")
    parser.add_argument("--scheduler", help="the address of a running Dask scheduler")
    parser.add_argument("--memory-limit", default="auto", help="for each local worker, such as 2GB")
    options = parser.parse_args()
    if not options.source.exists():
        parser.error(f"there is no {options.source}")
    if options.target.exists():
        parser.error(f"{options.target} exists already")

    with contextlib.ExitStack() as stack:
        cluster = options.scheduler or stack.enter_context(
            LocalCluster(host="127.0.0.1", dashboard_address=None, memory_limit=options.memory_limit)
        )
        try:
            blur_zarr(
                stack.enter_context(Client(cluster)), options.source.resolve(), options.target.resolve(), options.sigma
            )
        except (TypeError, ValueError) as error:
            parser.error(str(error))
    print(f"\nWrote {options.target}")


if __name__ == "__main__":
    main()

"""Each way of calling a function in a worker process. Programs that the tests write import this."""

import concurrent.futures
import functools
import importlib
import multiprocessing
import sys

# macOS's own libraries do not survive a fork.
METHODS = [name for name in multiprocessing.get_all_start_methods() if name != "fork" or sys.platform == "linux"]


def in_pool(package, method, function):
    with importlib.import_module(package).get_context(method).Pool(1) as pool:  # which kills its worker
        return [pool.apply(function)]


def in_futures(function):
    with concurrent.futures.ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return [pool.submit(function).result()]


def in_joblib(function):
    import joblib

    return joblib.Parallel(2)([joblib.delayed(function)()])


def in_loky(function):
    import loky

    with loky.ProcessPoolExecutor(1) as pool:
        return [pool.submit(function).result()]


def dask_client():
    import distributed

    return distributed.Client(n_workers=1, host="127.0.0.1", dashboard_address=None)


def before_and_after_restart(client, function):
    before = client.submit(function, pure=False).result()
    client.restart()
    return [before, client.submit(function, pure=False).result()]


def in_dask(function):
    with dask_client() as client:
        return before_and_after_restart(client, function)


def call_first(functions):
    return functions[0]()


def in_data_loader(method, function):
    from torch.utils.data import DataLoader

    return list(DataLoader([function], collate_fn=call_first, num_workers=1, multiprocessing_context=method))


# A name starts with the package that it needs.
POOLS = {
    **{
        f"{package} {method}": functools.partial(in_pool, package, method)
        for package in ("multiprocessing", "multiprocess")
        for method in METHODS
    },
    "concurrent.futures": in_futures,
    "joblib": in_joblib,
    "loky": in_loky,
    "distributed": in_dask,
    **{f"torch {method}": functools.partial(in_data_loader, method) for method in METHODS},
}

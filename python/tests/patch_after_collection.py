"""A pytest plugin: scipy's tests run under patch(), and each one's outcome is printed."""

import extbinomial as eb


def pytest_collection_finish():
    eb.patch()


def pytest_runtest_logreport(report):
    if report.when == "call" or report.failed:
        print(f"\noutcome {report.outcome} {report.nodeid.split('::', 1)[1]}")

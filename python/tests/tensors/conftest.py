import pytest

from extbinomial.torch import _operator, _stand_ins


@pytest.fixture
def taken(monkeypatch):
    """The shapes that the core has filtered since."""
    assert all(map(_stand_ins._is_as_expected, _stand_ins._OURS))  # or its trials would be counted
    shapes, compute = [], _operator.compute
    monkeypatch.setattr(
        _operator, "compute", lambda *arguments: shapes.append(arguments[0].shape) or compute(*arguments)
    )
    return shapes

import pytest
from program import Brume


@pytest.fixture
def brume(tmp_path):
    return Brume(tmp_path)

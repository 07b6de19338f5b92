import pytest

from edited import Edited
from instructor import plant_course


@pytest.fixture
def plants(tmp_path):
    return Edited(plant_course(tmp_path), concepts="marked")

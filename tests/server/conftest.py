import pytest

from tests.incident.meadow import meadow
from tests.server.live import serving
from tests.sources.services import open_data  # noqa: F401
from wetline.formats import scenario_file


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("workspace")) as client:
        yield client


@pytest.fixture
def incident(client):
    return client.upload("meadow.json", scenario_file.dumps(meadow()))

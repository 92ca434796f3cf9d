import json
import os
import uuid

import pytest

from scripted_model import ScriptedModel
from servers import Project, Proxy, closed_port_url, start_trimtab
from trimtab import Trimtab

for name in list(os.environ):
    if name.startswith(
        ("TRIMTAB_", "OPENAI_", "ANTHROPIC_", "LANGSMITH_", "LANGCHAIN_", "LOGFIRE_", "OTEL_")
    ):
        del os.environ[name]
os.environ |= {"OPENAI_AGENTS_DISABLE_TRACING": "1", "LANGSMITH_TRACING": "false", "NO_PROXY": "127.0.0.1"}
os.environ["LANGSMITH_ENDPOINT"] = closed_port_url()

pytest.register_assert_rewrite("checks")

# Only a hang should end a wait, however busy the machine is.
PATIENCE_MS = 60_000


@pytest.fixture(scope="session")
def server_url(tmp_path_factory):
    process, url = start_trimtab(tmp_path_factory.mktemp("trimtab"))
    yield url
    process.kill()
    process.wait()


@pytest.fixture
def stored(server_url):
    return Project(server_url, uuid.uuid4().hex)


@pytest.fixture
def problems():
    return []


@pytest.fixture
def connect(stored, problems):
    """Makes clients of this test's own project."""
    clients = []

    def connect(**options):
        defaults = {"url": stored.url, "project": stored.name, "on_problem": problems.append}
        clients.append(Trimtab(**{"context_timeout_ms": PATIENCE_MS, **defaults, **options}))
        return clients[-1]

    stored.flush = lambda: [client.flush() for client in clients]
    yield connect
    for client in clients:
        client.close()


@pytest.fixture
def trimtab(connect, problems):
    """A client that must meet no problem, unless the test takes it off the list."""
    client = connect()
    yield client
    client.flush()
    assert problems == []


@pytest.fixture
def proxy(server_url):
    proxy = Proxy(server_url)
    yield proxy
    proxy.stop()


@pytest.fixture
def model():
    model = ScriptedModel()
    yield model
    model.stop()


def pytest_terminal_summary(terminalreporter):
    """Adds these tests to the repository's count. See test/rig/results.ts."""
    if not (path := os.environ.get("TEST_RESULTS")):
        return
    states = {}
    for outcome, state in (
        ("passed", "passed"),
        ("skipped", "skipped"),
        ("failed", "failed"),
        ("error", "failed"),
    ):
        states |= {report.nodeid: state for report in terminalreporter.stats.get(outcome, [])}
    with open(path, "a") as results:
        lines = (json.dumps({"file": __file__, "id": id, "state": state}) for id, state in states.items())
        results.write("".join(f"{line}\n" for line in lines))

import re
from types import SimpleNamespace

import pytest

from checks import stall_counts, until
from drivers import run_loop, search
from servers import ROOT

BLOCKS = re.findall(r"^```python\n(.*?)^```", (ROOT / "docs/python.md").read_text(), re.M | re.S)


@pytest.mark.parametrize("code", BLOCKS, ids=lambda code: code.split()[1])
def test_each_example_of_the_manual_breaks_its_loop(code, model, stored, monkeypatch):
    variables = {
        "TRIMTAB_URL": stored.url,
        "TRIMTAB_PROJECT": stored.name,
        "TRIMTAB_CONTEXT_TIMEOUT_MS": "60000",
    }
    variables |= {"OPENAI_BASE_URL": f"{model.url}/v1", "OPENAI_API_KEY": "none"}
    for name, value in variables.items():
        monkeypatch.setenv(name, value)

    def call_model(messages):
        model.requests.append(SimpleNamespace(text=str(messages)))
        return None if "Stall" in str(messages) else "retry_limit", SimpleNamespace(input=1, output=1)

    task = "Find where retry_limit is set"
    given = {"search": search, "task": task, "call_model": call_model}
    exec(code, {**given, "run_my_loop": lambda client: run_loop(client, [{"role": "user", "content": task}])})

    assert stall_counts(model.requests) == [0, 0, 0, 1]
    until(lambda: stored.only_session()["status"] == "completed")

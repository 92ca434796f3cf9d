import re
from types import SimpleNamespace

import pytest

from checks import stall_counts, until, warning_counts
from drivers import bash, run_loop, search
from scripted_model import Step, in_order, use
from servers import ROOT

BLOCKS = re.findall(r"^```python\n(.*?)^```", (ROOT / "docs/python.md").read_text(), re.M | re.S)


def examples(*, before_stop):
    chosen = [code for code in BLOCKS if bool(re.search("before_stop|BeforeStop", code)) == before_stop]
    return pytest.mark.parametrize("code", chosen, ids=lambda code: code.split()[1])


@pytest.fixture(autouse=True)
def environment(model, stored, monkeypatch):
    variables = {
        "TRIMTAB_URL": stored.url,
        "TRIMTAB_PROJECT": stored.name,
        "TRIMTAB_CONTEXT_TIMEOUT_MS": "60000",
    }
    variables |= {"OPENAI_BASE_URL": f"{model.url}/v1", "OPENAI_API_KEY": "none"}
    for name, value in variables.items():
        monkeypatch.setenv(name, value)


@examples(before_stop=False)
def test_each_example_of_the_manual_breaks_its_loop(code, model, stored):
    def call_model(messages):
        model.requests.append(SimpleNamespace(text=str(messages)))
        return None if "Stall" in str(messages) else "retry_limit", SimpleNamespace(input=1, output=1)

    task = "Find where retry_limit is set"
    given = {"search": search, "task": task, "call_model": call_model}
    exec(code, {**given, "run_my_loop": lambda client: run_loop(client, [{"role": "user", "content": task}])})

    assert stall_counts(model.requests) == [0, 0, 0, 1]
    until(lambda: stored.only_session()["status"] == "completed")


@examples(before_stop=True)
def test_each_example_of_the_manual_sends_a_false_claim_back(code, model, stored):
    def run_until_answer(client, messages):
        run_loop(client, messages, bash)
        return messages[-1].content

    model.script = in_order(use("bash", command="pytest"), Step("All tests pass."), Step("One still fails."))
    exec(code, {"bash": bash, "task": "Fix the login test", "run_until_answer": run_until_answer})

    assert warning_counts(model.requests) == [0, 0, 1]
    until(lambda: stored.only_session()["status"] == "completed")
    events = stored.events(stored.only_session())
    assert [event["role"] for event in events if "role" in event] == ["user", "assistant", "assistant"]
    assert [event["iterations"] for event in events if event["type"] == "turn_ended"] == [3]

"""Tells the stories of test/e2e/python-stories.test.ts, read from standard input, through this SDK."""

import contextlib
import json
import sys

from trimtab import Trimtab


def call_tool(session, name, params, returns=None, raises=None, failed=False):
    @session.tool(name=name, failed=lambda result: failed)
    def run(**arguments):
        if raises:
            raise TypeError(raises)
        return returns

    with contextlib.suppress(TypeError):
        run(**params)


def tell(trimtab, steps):
    """Gives the advice that was asked for on the way."""
    sessions, advice = [], []
    for action, fields in steps:
        session = sessions[-1] if sessions else None
        match action:
            case "session":
                sessions.append(trimtab.session(**fields))
            case "resume":
                sessions.append(trimtab.resume(**fields))
            case "child":
                sessions.append(session.child(**fields))
            case "end":
                sessions.pop().end(**fields)
            case "record":
                session.record(fields.pop("type"), **fields)
            case "call_tool":
                call_tool(session, **fields)
            case "advice" | "context":
                advice.append(getattr(session, action)())
            case _:
                getattr(session, action)(**fields)
    return advice


if __name__ == "__main__":
    with Trimtab(on_problem=lambda problem: None) as client:
        json.dump(
            {name: tell(client, steps) for name, steps in json.load(sys.stdin.buffer).items()}, sys.stdout
        )

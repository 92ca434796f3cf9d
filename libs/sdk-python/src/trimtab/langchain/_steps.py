"""The tree of LangChain's runs, which are called steps here: a run is an agent's."""

from __future__ import annotations

import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from dataclasses import dataclass, field
from uuid import UUID

from langchain_core.runnables import RunnableConfig, ensure_config

from .._adapters.history import Call, History
from .._adapters.model_call import ModelCall
from .._adapters.run import Adapter, Run
from .._fields import SessionEnded
from .._read import get
from .._session import current_session

# The most calls that a graph may make before its agent's first one, and still have recorded.
MAX_BACKLOG = 100


@dataclass(eq=False)
class Step:
    id: UUID
    parent: Step | None
    name: str
    metadata: object
    started: float = field(default_factory=time.monotonic)
    children: set[Step] = field(default_factory=set)
    is_graph: bool = False
    tool_call: Call | None = None
    # On the step that asked for advice, until the model below it replies. Then on that model's step.
    model_call: ModelCall | None = None
    is_structured: bool = False
    has_chunks: bool = False
    # The rest are for the step that is an agent's whole run.
    run: Run | None = None
    backlog: deque[Callable[[Run], None]] | None = None
    outcome: SessionEnded | None = None
    answer: str | None = None
    # Whether no node has begun since the last reply, and no edge has led to the end.
    is_at_reply: bool = False
    starting: threading.Lock = field(default_factory=threading.Lock)

    def lineage(self) -> Iterator[Step]:
        step: Step | None = self
        while step:
            yield step
            step = step.parent

    @property
    def scope(self) -> Step:
        """The nearest graph, or else the outermost step within a tool."""
        return next(
            step for step in self.lineage() if step.is_graph or not step.parent or step.parent.tool_call
        )

    @property
    def nearest_run(self) -> Run | None:
        return next((step.run for step in self.lineage() if step.run), None)

    def defer(self, record: Callable[[Run], None]) -> None:
        """Keeps a record until an adapter shows that this graph is watched."""
        if self.backlog is None:
            self.backlog = deque(maxlen=MAX_BACKLOG)
        self.backlog.append(record)

    def begin_run(self, adapter: Adapter, history: History) -> Run:
        scope = self.scope
        # Parallel branches must share one run.
        with scope.starting:
            if scope.run:
                return scope.run
            outer = scope.nearest_run
            thread_id = get(scope.metadata, "thread_id")
            run = scope.run = Run(
                adapter,
                outer.session if outer else current_session(),
                history,
                name=scope.name if scope.is_graph else None,
                thread_id=None if thread_id is None else str(thread_id),
            )
        while scope.backlog:
            scope.backlog.popleft()(run)
        return run


_live: dict[UUID, Step] = {}
# LangChain does not always name a parent that we know: LangSmith puts steps of its own between, and before
# Python 3.11 asyncio code is not told its parent at all.
_enclosing: ContextVar[Step | None] = ContextVar("trimtab_step", default=None)


def find_step(step_id: object) -> Step | None:
    return _live.get(step_id) if isinstance(step_id, UUID) else None


def _find_parent(parent_id: object) -> Step | None:
    if parent := find_step(parent_id):
        return parent
    last = _enclosing.get()
    parent = next((step for step in last.lineage() if step.id in _live), None) if last else None
    # Between a graph's nodes, the code that runs here is its caller's.
    return None if parent and parent.is_graph else parent


def current_step(config: RunnableConfig | None = None) -> Step | None:
    return _find_parent(get(ensure_config(config), "callbacks", "parent_run_id"))


def open_step(step_id: UUID, parent_id: UUID | None, name: str, metadata: object, *, encloses: bool) -> Step:
    step = _live[step_id] = Step(step_id, _find_parent(parent_id), name, metadata)
    if step.parent:
        step.parent.children.add(step)
        if encloses:
            _enclosing.set(step)
    return step


def close_step(step: Step) -> None:
    """With its children, of whose end a cancellation may not tell."""
    _live.pop(step.id, None)
    if step.parent:
        step.parent.children.discard(step)
    for child in step.children.copy():
        if not child.run:
            close_step(child)

"""The SDK's items have no place for metadata, so bookmarks are kept apart, by the ids of their replies."""

from collections import OrderedDict
from collections.abc import Iterable, MutableMapping

from .._adapters.bookmark import Bookmark, read_bookmark
from .._lock import LOCK
from .._lru import remember
from .._read import text

MAX_BOOKMARKS = 100_000
# What the SDK gives every item that it makes from a Chat Completions reply.
FAKE_ID = "__fake_id__"


def key_of(item: object) -> str:
    own = text(item, "id")
    return text(item, "provider_data", "response_id") or ("" if own == FAKE_ID else own)


class Bookmarks:
    def __init__(self, store: MutableMapping[str, str] | None) -> None:
        self._store = store
        self._recent: OrderedDict[str, str] = OrderedDict()

    def get(self, key: str | None) -> Bookmark | None:
        if not key:
            return None
        return read_bookmark(self._recent.get(key) if self._store is None else self._store.get(key))

    def put(self, keys: Iterable[str | None], bookmark: Bookmark) -> None:
        value = bookmark.dump()
        for key in {key for key in keys if key}:
            if self._store is not None:
                self._store[key] = value
                continue
            with LOCK:
                remember(self._recent, key, value, MAX_BOOKMARKS)

import base64
import http.client
import ssl
import time
from functools import cache
from urllib.parse import quote, unquote, urlsplit

from .._lock import LOCK
from .._read import count, parse_json, text
from .._settings import DEFAULT_PROJECT, Settings

REQUEST_SECONDS = 5.0
MAX_RESPONSE_BYTES = 8 * 1024 * 1024
MAX_IDLE_CONNECTIONS = 16
# Less than the minute after which load balancers tend to drop a connection without a word.
IDLE_SECONDS = 50


class ApiError(Exception):
    """The server gave no answer, or not the one asked for."""


class Refusal(ApiError):
    def __init__(self, origin: str, response: http.client.HTTPResponse, body: object) -> None:
        reason = f": {text(body, 'message')}" if text(body, "message") else ". Is it a Trimtab server?"
        super().__init__(f"{origin} answered {response.status}{reason}")
        self.status = response.status
        # The event of the request's body that is at fault, from 1, and its field.
        self.line = count(body, "line")
        self.field = text(body, "field")
        retry_after = response.getheader("retry-after", "")
        self.retry_after_seconds = float(retry_after) if retry_after.isdecimal() else 0.0


def url_part(value: str) -> str:
    well_formed = value.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return quote(well_formed, safe="")


_tls_context = cache(ssl.create_default_context)


class Api:
    """Requests over kept connections, from any thread."""

    def __init__(self, settings: Settings) -> None:
        self._url = url = urlsplit(settings.url)
        self._origin = f"{url.scheme}://{url.netloc.rpartition('@')[2]}"
        self._idle: list[tuple[http.client.HTTPConnection, float]] = []
        self._headers = {"content-type": "application/json"}
        if settings.api_key:
            self._headers["authorization"] = f"Bearer {settings.api_key}"
        elif url.username:
            login = unquote(f"{url.username}:{url.password or ''}")
            self._headers["authorization"] = f"Basic {base64.b64encode(login.encode()).decode()}"
        if settings.project != DEFAULT_PROJECT:
            self._headers["trimtab-project"] = url_part(settings.project)

    def __del__(self) -> None:
        self.close()

    def request(
        self, path: str, status: int, body: bytes | None = None, seconds: float = REQUEST_SECONDS
    ) -> object:
        """A POST when there is a body. Gives the JSON of an answer with that status, or raises ApiError."""
        try:
            response, content = self._send(self._url.path.rstrip("/") + path, body, seconds)
        except (OSError, ValueError, http.client.HTTPException) as error:
            raise ApiError(f"no answer from {self._origin} ({error or type(error).__name__})") from error
        answer = parse_json(content)
        if response.status != status or not isinstance(answer, dict):
            raise Refusal(self._origin, response, answer)
        return answer

    def close(self) -> None:
        """Drops the kept connections. In a forked child this leaves the parent's copies open."""
        # Without the lock, which a daemon thread may be left holding as Python ends.
        idle, self._idle = self._idle, []
        for connection, _ in idle:
            connection.close()

    def _send(self, path: str, body: bytes | None, seconds: float) -> tuple[http.client.HTTPResponse, bytes]:
        if kept := self._take_idle():
            try:
                return self._exchange(kept, path, body, seconds)
            except (ConnectionError, ssl.SSLEOFError):
                # The server may close a kept connection at any time. Every request here is safe to repeat.
                pass
        return self._exchange(self._connect(), path, body, seconds)

    def _take_idle(self) -> http.client.HTTPConnection | None:
        with LOCK:
            idle = self._idle
            if idle and time.monotonic() - idle[-1][1] < IDLE_SECONDS:
                return idle.pop()[0]
        self.close()
        return None

    def _connect(self) -> http.client.HTTPConnection:
        host = self._url.netloc.rpartition("@")[2]
        if self._url.scheme == "https":
            return http.client.HTTPSConnection(host, context=_tls_context())
        return http.client.HTTPConnection(host)

    def _exchange(
        self, connection: http.client.HTTPConnection, path: str, body: bytes | None, seconds: float
    ) -> tuple[http.client.HTTPResponse, bytes]:
        deadline = time.monotonic() + seconds
        try:
            connection.timeout = seconds
            if connection.sock:
                connection.sock.settimeout(seconds)
            connection.request("GET" if body is None else "POST", path, body, self._headers)
            with connection.getresponse() as response:
                content = _read_body(response, deadline)
        except BaseException:
            connection.close()
            raise
        with LOCK:
            if len(self._idle) < MAX_IDLE_CONNECTIONS:
                self._idle.append((connection, time.monotonic()))
                return response, content
        connection.close()
        return response, content


def _read_body(response: http.client.HTTPResponse, deadline: float) -> bytes:
    content = bytearray()
    while chunk := response.read1(65_536):
        content += chunk
        if len(content) > MAX_RESPONSE_BYTES:
            raise ValueError(f"it sent over {MAX_RESPONSE_BYTES} bytes")
        if time.monotonic() > deadline:
            raise TimeoutError("timed out")
    return bytes(content)

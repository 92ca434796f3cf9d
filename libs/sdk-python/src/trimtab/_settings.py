import math
import os
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from ._problems import OnProblem, guarded, log_problem

DEFAULT_URL = "http://127.0.0.1:4318"
DEFAULT_PROJECT = "default"
MAX_ID_LENGTH = 256
MAX_AMOUNT = 2**31 - 1


@dataclass(frozen=True)
class Settings:
    url: str
    api_key: str = field(repr=False)
    project: str
    enabled: bool
    context_timeout_ms: int
    flush_timeout_ms: int
    max_buffer_bytes: int
    on_problem: OnProblem


def read_settings(
    *,
    url: str | None,
    api_key: str | None,
    project: str | None,
    enabled: bool | None,
    context_timeout_ms: float | None,
    flush_timeout_ms: float,
    max_buffer_bytes: int,
    on_problem: OnProblem | None,
) -> Settings:
    env = os.environ
    if enabled is None:
        enabled = env.get("TRIMTAB_ENABLED", "").strip().lower() not in ("false", "0", "no", "off")
    context_timeout = (
        (env.get("TRIMTAB_CONTEXT_TIMEOUT_MS") or 2000) if context_timeout_ms is None else context_timeout_ms
    )
    settings = Settings(
        url=url or env.get("TRIMTAB_URL") or DEFAULT_URL,
        api_key=(api_key or env.get("TRIMTAB_API_KEY", "")).strip(),
        project=project or env.get("TRIMTAB_PROJECT") or DEFAULT_PROJECT,
        enabled=enabled,
        context_timeout_ms=_amount("context_timeout_ms", context_timeout),
        flush_timeout_ms=_amount("flush_timeout_ms", flush_timeout_ms),
        max_buffer_bytes=_amount("max_buffer_bytes", max_buffer_bytes),
        on_problem=guarded(on_problem or log_problem),
    )
    if enabled:
        _check_server(settings)
    return settings


def _amount(name: str, value: float | str) -> int:
    try:
        number = float(value)
    except (TypeError, ValueError):
        number = math.nan
    if not 1 <= number <= MAX_AMOUNT:
        raise ValueError(f"{name} must be a number from 1 to {MAX_AMOUNT}, not {value!r}")
    return math.ceil(number)


def _check_server(settings: Settings) -> None:
    if not _is_http_url(settings.url):
        raise ValueError(f"Trimtab's URL must look like {DEFAULT_URL}, not {settings.url!r}")
    if not (settings.api_key.isascii() and settings.api_key.isprintable()):
        raise ValueError("Trimtab's API key must be printable ASCII")
    if len(settings.project) > MAX_ID_LENGTH:
        raise ValueError(f"project is {len(settings.project)} characters long; the limit is {MAX_ID_LENGTH}")


def _is_http_url(url: str) -> bool:
    try:
        parts = urlsplit(url)
        return parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False

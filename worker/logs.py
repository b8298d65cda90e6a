"""Log lines with the process's id, and without secrets."""

import logging
from urllib.parse import quote

from redis.connection import parse_url

from worker.settings import Settings


class RedactingFormatter(logging.Formatter):
    """No message of ours holds a secret; this is for what libraries and callers put in theirs."""

    def __init__(self, settings: Settings) -> None:
        super().__init__("%(asctime)s %(levelname)s [%(process)d] %(message)s")
        secrets = [settings.api_key.get_secret_value()] if settings.api_key else []
        if settings.redis_url:
            url = settings.redis_url.get_secret_value()
            if password := parse_url(url).get("password"):  # type: ignore[no-untyped-call]
                secrets += [url, password]
        spellings = {spelling for secret in secrets for spelling in (secret, quote(secret, safe=""))}
        self._secrets = sorted(spellings, key=len, reverse=True)

    def format(self, record: logging.LogRecord) -> str:
        line = super().format(record)
        for secret in self._secrets:
            line = line.replace(secret, "***")
        return line


def configure_logging(settings: Settings) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(RedactingFormatter(settings))
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    for name in ("service", "worker", "uvicorn.access"):
        logging.getLogger(name).setLevel(settings.log_level.upper())
    logging.getLogger("rq.worker").setLevel(logging.WARNING)
    logging.captureWarnings(True)

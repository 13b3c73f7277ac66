"""One GET from an outside service, bounded in time and size."""

import time
from concurrent.futures import Future
from threading import Thread
from urllib.parse import unquote, urlsplit
from urllib.request import getproxies, proxy_bypass

import urllib3
from django.conf import settings
from django.utils.translation import gettext as _

from engine.readers import ReadError
from pvproject.projects.access import LOOPBACK

MAX_REPLY_BYTES = 1_000_000  # real replies are under 50 kB
HEADERS = {"User-Agent": "PV Project", "Accept": "application/json"}


class Fetch:
    """It starts at once, in a thread: a socket's time-out covers neither finding the host nor a reply that trickles."""

    def __init__(self, name: str, url: str) -> None:
        self._name, self._deadline = name, time.monotonic() + settings.LOOKUP_TIMEOUT_S
        self._outcome: Future[tuple[int, bytes]] = Future()
        Thread(target=self._work, args=[url], daemon=True).start()

    def reply(self) -> tuple[int, bytes]:
        """The status and the body. Waits until the deadline at most, and raises ReadError."""
        try:
            status, body = self._outcome.result(max(self._deadline - time.monotonic(), 0))
        except (OSError, ValueError, urllib3.exceptions.HTTPError) as error:
            if isinstance(error, TimeoutError | urllib3.exceptions.ReadTimeoutError):
                words = _("{service} did not answer within {seconds:g} seconds")
                raise ReadError(words.format(service=self._name, seconds=settings.LOOKUP_TIMEOUT_S)) from error
            words = _("{service} could not be reached, or the connection broke")
            raise ReadError(words.format(service=self._name)) from error
        if len(body) > MAX_REPLY_BYTES:
            raise ReadError(_("The reply from {service} is too large").format(service=self._name))
        return status, body

    def _work(self, url: str) -> None:
        try:
            self._outcome.set_result(self._download(url))
        except Exception as error:
            self._outcome.set_exception(error)

    def _download(self, url: str) -> tuple[int, bytes]:
        limits = {"timeout": settings.LOOKUP_TIMEOUT_S, "retries": False, "preload_content": False}
        with _pool_for(url) as pool, pool.urlopen("GET", url, redirect=False, headers=HEADERS, **limits) as response:
            body = b""
            while len(body) <= MAX_REPLY_BYTES and (part := response.read1(65_536)):
                if time.monotonic() > self._deadline:
                    raise TimeoutError
                body += part
            return response.status, body


def _pool_for(url: str) -> urllib3.PoolManager:
    """Through the system's proxy, if it has one for this address."""
    address = urlsplit(url)
    if address.scheme not in ("http", "https") or not address.hostname:
        raise ValueError(url)
    proxy = getproxies().get(address.scheme)
    if not proxy or address.hostname in LOOPBACK or proxy_bypass(address.hostname):
        return urllib3.PoolManager()
    parts = urllib3.util.parse_url(proxy if "://" in proxy else f"http://{proxy}")
    headers = urllib3.make_headers(proxy_basic_auth=parts.auth and unquote(parts.auth))
    return urllib3.ProxyManager(parts.url, proxy_headers=headers)

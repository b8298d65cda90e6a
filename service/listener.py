"""The listening socket. It is opened first, so that a busy port is refused before anything starts."""

import errno
import ipaddress
import socket

from worker.errors import StartupError
from worker.settings import Settings

BACKLOG = 2048


def listen(settings: Settings) -> socket.socket:
    host, port = settings.host, settings.port
    try:
        choices = socket.getaddrinfo(host.strip("[]"), port, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError):
        raise StartupError(f"Cannot listen on {host!r}: it is not a known name or address.") from None
    family, *_, address = min(choices, key=lambda choice: choice[0] != socket.AF_INET)
    is_local = ipaddress.ip_address(address[0]).is_loopback
    if not (is_local or settings.api_key or settings.allow_unauthenticated):
        raise StartupError(
            f"Anyone who can reach {host} could use this server; set ECFEM_API_KEY, "
            "or pass --allow-unauthenticated."
        )
    try:
        listener = socket.create_server(address, family=family, backlog=BACKLOG)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise StartupError(f"Port {port} on {host} is in use; free it, or give another --port.") from None
        reason = str(error.strerror).partition(" (")[0]
        raise StartupError(f"Cannot listen on {host}, port {port}: {reason}.") from None
    # Connections inherit this. Without it, a reply's body can wait 40 ms behind its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def address_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"

"""The addresses at which other devices can reach this computer."""

import socket
from contextlib import suppress
from ipaddress import ip_address

import ifaddr

_ANYWHERE = ("192.0.2.1", 9)  # reserved for examples


def is_loopback(host: str) -> bool:
    with suppress(ValueError):
        return ip_address(host).is_loopback
    return host == "localhost"


def hosts_for(listening: str) -> list[str]:
    """What to give others when the server listens on this host, the likeliest first."""
    if listening not in ("0.0.0.0", "::", "*", ""):
        return [] if is_loopback(listening) else [listening]
    found = [entry.ip for adapter in ifaddr.get_adapters() for entry in adapter.ips]
    if listening == "::":
        addresses = [ip_address(ip[0]) for ip in found if isinstance(ip, tuple)]
        return [str(each) for each in addresses if not (each.is_loopback or each.is_link_local)]
    usual, hosts = _usual_host(), [ip for ip in found if isinstance(ip, str)]
    return sorted(
        (host for host in hosts if not is_loopback(host)),
        key=lambda host: (host != usual, ip_address(host).is_link_local, host.startswith("172.")),
    )


def _usual_host() -> str | None:
    """That of the default route, if there is one. To connect a datagram socket sends nothing."""
    with suppress(OSError), socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
        probe.connect(_ANYWHERE)
        return str(probe.getsockname()[0])
    return None

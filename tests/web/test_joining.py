from types import SimpleNamespace

import pytest

from components.server import network


def test_a_link_that_no_code_holds_is_refused(client):
    assert client.get("/_qr.svg?address=http://a/?x").mimetype == "image/svg+xml"
    assert "too long" in client.get(f"/_qr.svg?address=http://a/?{'x' * 3000}").json["error"]
    assert client.get("/_qr.svg?address=hello").status_code == 400


@pytest.mark.parametrize(
    ("listening", "usual", "hosts"),
    [
        ("127.0.0.1", None, []),
        ("localhost", None, []),
        ("10.0.0.7", None, ["10.0.0.7"]),
        ("0.0.0.0", None, ["192.168.1.5", "172.17.0.1", "169.254.3.3"]),
        ("0.0.0.0", "172.17.0.1", ["172.17.0.1", "192.168.1.5", "169.254.3.3"]),
        ("::", None, ["fd00::5"]),
    ],
)
def test_others_get_an_address_that_they_can_reach(monkeypatch, listening, usual, hosts):
    ips = ["127.0.0.1", "169.254.3.3", "172.17.0.1", "192.168.1.5"]
    ips += [(ip, 0, 0) for ip in ("::1", "fe80::1", "fd00::5")]
    adapter = SimpleNamespace(ips=[SimpleNamespace(ip=ip) for ip in ips])
    monkeypatch.setattr(network.ifaddr, "get_adapters", lambda: [adapter])
    monkeypatch.setattr(network, "_usual_host", lambda: usual)
    assert network.hosts_for(listening) == hosts

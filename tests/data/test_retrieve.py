import hashlib
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from peerwatt.data.retrieve import Entry, fetch, read_register
from peerwatt.errors import InputError

DATA = b"2013-01-01,00:00:00,0.5\n" * 100
REPLIES = {
    "/good": (200, DATA, len(DATA)),
    "/short": (200, DATA[:500], 500),
    "/dropped": (200, DATA[:500], len(DATA)),
    "/page": (200, b"<!DOCTYPE html><p>Sign in", 25),
    "/missing": (404, b"", 0),
}


@pytest.fixture
def server(monkeypatch):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            status, body, length = REPLIES[self.path]
            self.send_response(status)
            self.send_header("Content-Length", str(length))
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_):
            pass

    asked = []
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Handler) as running:
        threading.Thread(target=running.serve_forever, args=[0.01], daemon=True).start()
        address, digest = f"http://127.0.0.1:{running.server_port}", hashlib.sha256(DATA).hexdigest()
        yield lambda path: Entry("load", "load/a.csv", address + path, digest, len(DATA), "", "", True), asked
        running.shutdown()


def test_a_file_is_downloaded_once(server, tmp_path):
    entry, asked = server
    assert fetch(entry("/good"), tmp_path, None).read_bytes() == DATA
    fetch(entry("/good"), tmp_path, None)
    assert asked == ["/good"]


@pytest.mark.parametrize(
    ("path", "said"),
    [("/short", "cut short: 500 of"), ("/dropped", "could not be"), ("/page", "web page"), ("/missing", "404")],
)
def test_a_bad_download_is_refused_and_nothing_kept(server, tmp_path, path, said):
    with pytest.raises(InputError, match=f"{said}.*--mirror"):
        fetch(server[0](path), tmp_path, None)
    assert not [file for file in tmp_path.rglob("*") if file.is_file()]


def test_a_mirror_is_checked_and_never_falls_back_to_the_address(server, write, tmp_path):
    entry, asked = server
    cache, mirror = tmp_path / "cache", tmp_path / "mirror"
    with pytest.raises(InputError, match="No such file"):
        fetch(entry("/good"), cache, mirror)
    write("mirror/load/a.csv", DATA.replace(b"5", b"6"))
    with pytest.raises(InputError, match="other contents"):
        fetch(entry("/good"), cache, mirror)
    write("mirror/load/a.csv", DATA)
    assert fetch(entry("/good"), cache, mirror).read_bytes() == DATA
    assert asked == []


def test_the_register_matches_the_mirror(root, measured, tmp_path):
    entries = read_register(root / "config" / "datasets.csv")
    assert [fetch(entry, tmp_path, measured).stat().st_size for entry in entries] == [e.bytes for e in entries]

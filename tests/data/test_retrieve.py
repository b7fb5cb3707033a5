import hashlib
import threading
import time
from dataclasses import replace
from email.utils import formatdate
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
    "/busy": (429, b"", 0),
    "/down": (503, b"", 0),
}


@pytest.fixture
def waits(monkeypatch):
    waited_s = []
    monkeypatch.setattr("peerwatt.data.download.sleep", waited_s.append)
    return waited_s


@pytest.fixture
def mishaps():
    """What the server answers before it answers properly: pairs of a reply's name and its Retry-After."""
    return []


@pytest.fixture
def server(monkeypatch, waits, mishaps):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            reply, retry_after = mishaps.pop(0) if mishaps else (self.path, None)
            if reply == "hang up":
                return
            status, body, length = REPLIES[reply]
            self.send_response(status)
            if retry_after:
                self.send_header("Retry-After", retry_after)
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


def test_passing_failures_are_waited_out(server, mishaps, waits, tmp_path, capsys):
    mishaps += [("/busy", "45"), ("/dropped", None), ("hang up", None), ("/down", "soon"), ("/busy", "1")]
    assert fetch(server[0]("/good"), tmp_path, None).read_bytes() == DATA
    assert waits == [45, 4, 8, 16, 32]
    said = capsys.readouterr().out
    assert "downloading load/a.csv (2 kB)" in said and "answered 429; trying again in 45 s" in said


def test_retry_after_may_be_a_date(server, mishaps, waits, tmp_path):
    mishaps.append(("/down", formatdate(time.time() + 120, usegmt=True)))
    fetch(server[0]("/good"), tmp_path, None)
    assert waits == [pytest.approx(120, abs=20)]


@pytest.mark.parametrize(("mishap", "said"), [(("/busy", "3600"), "wait of 3,600 s"), (("/missing", None), "404")])
def test_a_hopeless_download_is_not_tried_again(server, mishaps, waits, tmp_path, mishap, said):
    mishaps.append(mishap)
    with pytest.raises(InputError, match=said):
        fetch(server[0]("/good"), tmp_path, None)
    assert waits == []


def test_files_that_arrived_outlast_a_failure(server, mishaps, tmp_path):
    entry, asked = server
    first, second = entry("/good"), replace(entry("/good"), path="load/b.csv")
    fetch(first, tmp_path, None)
    mishaps += [("/down", None)] * 6
    with pytest.raises(InputError, match="tried 6 times"):
        fetch(second, tmp_path, None)
    asked.clear()
    assert [fetch(each, tmp_path, None).read_bytes() for each in (first, second)] == [DATA, DATA]
    assert len(asked) == 1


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

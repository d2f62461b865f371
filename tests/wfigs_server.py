"""A loopback stand-in for an ArcGIS layer, which pages, stalls, fails and repeats rows on request."""

import json
import re
import threading
from contextlib import contextmanager, suppress
from datetime import datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

from tests.helpers import row

CHANGED = "ModifiedOnDateTime_dt"


def milliseconds(text):
    return int(datetime.fromisoformat(text).timestamp() * 1000)


class Layer:
    def __init__(self):
        self.rows, self.asked, self.max_rows = {}, [], 3
        self.tricks = {}  # by the number of the request, from 1; 0 is every request
        self.closing = threading.Event()

    def put(self, number, changed="2026-07-22T16:00Z", **cells):
        values = row(number, **cells)
        geometry = {"x": float(values.pop("x")), "y": float(values.pop("y"))}
        values |= {"OBJECTID": number, CHANGED: milliseconds(changed)}
        values["FireDiscoveryDateTime"] = milliseconds(values["FireDiscoveryDateTime"])
        self.rows[number] = {"attributes": values, "geometry": geometry}

    def page(self, query):
        if since := re.fullmatch(
            rf"{CHANGED} >= TIMESTAMP '(\d{{4}}-\d\d-\d\d \d\d:\d\d:\d\d)'", query["where"]
        ):
            fitting = [
                n
                for n, each in self.rows.items()
                if each["attributes"][CHANGED] >= milliseconds(f"{since[1]}Z")
            ]
        else:
            fitting = [
                n for n, each in self.rows.items() if f"'{each['attributes']['GACC']}'" in query["where"]
            ]
        # Unless it is asked for an order, a service promises none.
        fitting.sort(reverse=query.get("orderByFields") != "OBJECTID ASC" and len(self.asked) % 2 == 0)
        start = int(query["resultOffset"])
        end = start + min(self.max_rows, int(query["resultRecordCount"]))
        more = {"exceededTransferLimit": True} if end < len(fitting) else {}
        return {"features": [self.rows[number] for number in fitting[start:end]], **more}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        layer = self.layer = self.server.layer
        self.query = dict(parse_qsl(urlsplit(self.path).query))
        layer.asked.append(self.query)
        trick = layer.tricks.get(len(layer.asked), layer.tricks.get(0))
        with suppress(OSError):  # the client may have given up
            if not (trick and trick(self)):
                self.answer(layer.page(self.query))

    def answer(self, body, status=200, **headers):
        content = body if isinstance(body, bytes) else json.dumps(body).encode()
        self.send_response(status)
        for name, value in {"Content_Length": len(content), **headers}.items():
            self.send_header(name.replace("_", "-"), str(value))
        self.end_headers()
        self.wfile.write(content)
        return True

    def log_message(self, *details):
        pass


def stall(request):
    return request.layer.closing.wait(30) or True


def trickle(request):
    request.answer(b"{", Content_Length=10**6)
    while not request.layer.closing.wait(0.02):
        request.wfile.write(b" ")
    return True


@contextmanager
def serving():
    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    layer = server.layer = Layer()
    layer.address = f"http://127.0.0.1:{server.server_port}/FeatureServer/0/query"
    threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
    try:
        yield layer
    finally:
        layer.closing.set()
        server.shutdown()
        server.server_close()

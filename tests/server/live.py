"""The real application on a loopback port, and a client that waits for its jobs."""

import re
import socket
import subprocess
import sys
import threading
from contextlib import contextmanager

import httpx
import uvicorn

from wetline.server.app import create_app
from wetline.server.services import Services
from wetline.server.workspace import Workspace


class Client(httpx.Client):
    def __init__(self, url):
        super().__init__(base_url=url, timeout=120, trust_env=False)

    def finish(self, response):
        """The last word on the job that a response began."""
        job = response.raise_for_status().json()
        while job["phase"] == "running":
            job = self.get(f"/api/jobs/{job['id']}").raise_for_status().json()
        return job

    def result(self, path, **request):
        job = self.finish(self.post(path, **request))
        assert job["phase"] == "done", job["message"]
        return job["result"]

    def upload(self, name, data):
        """The id of the incident that a file makes."""
        return self.result("/api/uploads", files={"files": (name, data)})["incident"]["id"]

    def view(self, incident):
        return self.get(f"/api/incidents/{incident}").raise_for_status().json()

    def latest(self, incident):
        """The revision, the newest branch and its last moment, as requests name them."""
        view = self.view(incident)
        branch = view["branches"][-1]
        return view["revision"], branch["id"], branch["steps"][-1]["moment"]

    def edit(self, incident, **edit):
        revision, _, moment = self.latest(incident)
        body = {"revision": revision, "moment": moment, "edit": edit}
        return self.result(f"/api/incidents/{incident}/edit", json=body)

    def step(self, incident):
        revision, branch, _ = self.latest(incident)
        body = {"revision": revision, "branch": branch}
        return self.result(f"/api/incidents/{incident}/step", json=body)

    def frame(self, incident):
        return self.get(f"/api/incidents/{incident}/moments/{self.latest(incident)[2]}").json()

    def setup(self, incident):
        return self.get(f"/api/incidents/{incident}/setups/{self.frame(incident)['setup']}").json()


@contextmanager
def serving(folder, token=None):
    """A client of a server that runs in this process."""
    app = create_app(Services(Workspace(folder)), token)
    server = uvicorn.Server(uvicorn.Config(app, log_level="warning", ws="none"))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        try:
            with Client(f"http://127.0.0.1:{listener.getsockname()[1]}") as client:
                yield client
        finally:
            server.should_exit = True
            thread.join()


@contextmanager
def command(folder, *arguments):
    """A client of `wetline serve` in a process of its own, which is killed without warning."""
    options = ["--no-browser", "--port", "0", "--workspace", str(folder)]
    line = [sys.executable, "-m", "wetline", "serve", *map(str, arguments), *options]
    with subprocess.Popen(line, stdout=subprocess.PIPE, text=True) as process:
        try:
            url = next(
                found[0] for said in process.stdout if (found := re.search(r"http\S+", said))
            )
            with Client(url) as client:
                yield client
        finally:
            process.kill()

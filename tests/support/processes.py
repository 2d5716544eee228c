"""Real `gaugebook` processes, each ended by the test that started it."""

import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import httpx

GAUGEBOOK = str(Path(sys.executable).with_name("gaugebook"))


def eventually(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "It did not come about"
        time.sleep(0.05)
    return found


class Started:
    def __init__(self, process, log):
        self.process, self.log = process, log

    def expect(self, pattern, seconds=400):
        deadline = time.monotonic() + seconds
        while not (found := re.search(pattern, self.log.read_text())):
            assert self.process.poll() is None, self.log.read_text()
            assert time.monotonic() < deadline, self.log.read_text()
            time.sleep(0.1)
        return found[found.lastindex or 0]

    @property
    def url(self):
        url = self.expect(r"Gaugebook is at (\S+)")
        httpx.get(f"{url}/health", timeout=60).raise_for_status()
        return url

    def kill(self):
        """With its children, as when its container is killed."""
        os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()

    def stop(self, how=signal.SIGINT):
        if self.process.poll() is None:
            self.process.send_signal(how)
            try:
                self.process.wait(60)
            except subprocess.TimeoutExpired:
                self.kill()
                raise
        return self.process.returncode


class Processes:
    def __init__(self, folder):
        self.folder, self._started = folder, []
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("GAUGEBOOK_")}
        self.environment = inherited | {"GAUGEBOOK_DATA": str(folder)}

    def start(self, *arguments, command=GAUGEBOOK, cwd=None, environment=None):
        log = self.folder / f"process-{len(self._started)}.log"
        with log.open("w") as output:
            process = subprocess.Popen(
                [command, *arguments],
                env=self.environment | (environment or {}),
                cwd=cwd or self.folder,
                stdout=output,
                stderr=subprocess.STDOUT,
                start_new_session=True,
            )
        self._started.append(Started(process, log))
        return self._started[-1]

    def run(self, *arguments, stdin=None):
        return subprocess.run(
            [GAUGEBOOK, *arguments],
            env=self.environment,
            cwd=self.folder,
            input=stdin,
            capture_output=True,
            text=True,
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for started in reversed(self._started):
            started.stop()
        for started in self._started:
            assert "Traceback" not in started.log.read_text(), started.log.read_text()

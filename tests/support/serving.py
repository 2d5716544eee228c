"""The real application on a socket, in this process: starting a new one takes longer than most tests."""

import logging
import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from logging.handlers import BufferingHandler
from types import SimpleNamespace

import httpx
import uvicorn

from gaugebook.lab.jobs.runner import run_job
from gaugebook.lab.laboratory import Laboratory
from tests.support.laboratory import Lab, web_for


@contextmanager
def lab_on_a_thread(database):
    """A thread stands in for Celery here. The tests of the main job go through the broker."""
    listening, worker, jobs = socket.create_server(("127.0.0.1", 0)), ThreadPoolExecutor(1), []
    listening.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    url = f"http://127.0.0.1:{listening.getsockname()[1]}"
    laboratory = Laboratory(
        database, base_url=url, wake=lambda job_id, _: jobs.append(worker.submit(run_job, laboratory, job_id))
    )
    server = uvicorn.Server(
        uvicorn.Config(web_for(laboratory), log_config=None, access_log=False, timeout_graceful_shutdown=5)
    )
    thread, log = threading.Thread(target=server.run, args=([listening],)), BufferingHandler(10**6)
    log.setLevel(logging.ERROR)
    logging.root.addHandler(log)
    thread.start()
    try:
        with httpx.Client(base_url=url, timeout=90) as client:
            lab = Lab(laboratory, client, has_worker=True)
            lab.server = SimpleNamespace(url=url)
            yield lab
    finally:
        server.should_exit = True
        thread.join()
        worker.shutdown()
        logging.root.removeHandler(log)
        database.engine.dispose()
    assert [each.exception() for each in jobs if each.exception()] == []
    assert [log.format(each) for each in log.buffer] == []

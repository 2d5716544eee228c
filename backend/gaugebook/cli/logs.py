"""One form of log line for every process."""

import logging

from gaugebook.lab.request_ids import REQUEST_ID


def start_logging(level: str) -> None:
    def with_request_id(record: logging.LogRecord) -> bool:
        record.request_id = REQUEST_ID.get()
        return True

    handler = logging.StreamHandler()
    handler.addFilter(with_request_id)
    line = "%(asctime)s %(levelname)s [%(request_id)s] %(name)s: %(message)s"
    logging.basicConfig(level=logging.WARNING, format=line, handlers=[handler])
    for ours in ("gaugebook", "gaugebook_worker"):
        logging.getLogger(ours).setLevel(level)

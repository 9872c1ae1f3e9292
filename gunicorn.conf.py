"""Gunicorn's settings. It reads this file by itself; docs/deployment.md explains them."""

import os
import sys

from components.server import tuning
from components.workload import THREADS
from model.kernels import jit

workers = int(os.environ.get("WEB_CONCURRENCY") or 2)
worker_class = "gthread"
threads = THREADS
keepalive = 95  # longer than a router's 90 s, so that no request races the close
# Else one worker may accept a whole burst of connections, and keep-alive then ties them to it.
reuse_port = sys.platform == "linux"
worker_connections = tuning.most_connections()
preload_app = True
limit_request_line = 8190
control_socket_disable = True


def when_ready(server: object) -> None:
    tuning.before_fork()


def post_worker_init(worker: object) -> None:
    jit.warm_up()

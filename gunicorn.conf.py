"""Gunicorn's settings. It reads this file by itself; docs/deployment.md explains them."""

import os

workers = int(os.environ.get("WEB_CONCURRENCY") or 2)
worker_class = "gthread"
threads = 12
preload_app = True
limit_request_line = 8190
control_socket_disable = True


def when_ready(server: object) -> None:
    from components.server import tuning

    tuning.before_fork()


def post_worker_init(worker: object) -> None:
    from components.server import tuning
    from model.kernels import jit

    tuning.after_fork()
    jit.warm_up()

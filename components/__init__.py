"""The web app: links, pages, figures, words and routes. All numbers come from `model`."""

import os

# Our matrices are tiny. Threads for them only cost memory, and spin while other requests wait.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

"""Runs the rivals' worker (`worker`) or one rival's API (`NAME PORT`), set up like Paykeel's own."""

import sys

import uvloop

from benchmarks.rivals import on_temporal, server
from paykeel.cli.production import listen, prepare, settle_memory
from paykeel.devtools.embedded.ports import HOST

settings = prepare()
settle_memory()
if sys.argv[1] == "worker":
    uvloop.run(on_temporal.work(settings))
else:
    server.run(sys.argv[1], settings, listen(HOST, int(sys.argv[2])))

import os
import signal

from wearout.errors import InputError
from wearout.results import rows


def run(records, options, earlier):
    if options.fault == "refuse":
        raise InputError("These dice are loaded.")
    if options.fault == "crash":
        raise ZeroDivisionError("a bug")
    if options.fault == "kill":
        os.kill(os.getpid(), signal.SIGKILL)
    return {"results": rows(quantity="mean", estimate=(options.sides + 1) / 2)}

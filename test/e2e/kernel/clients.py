"""Drives the kernel with Jupyter's Python clients, and prints what they saw. Usage: clients.py console|encrypted"""

import json
import sys

import pexpect
import zmq
from jupyter_client import KernelManager


def console():
    """Types each line of standard input into `jupyter console`, on a terminal."""
    args = ["-m", "jupyter_console", "--kernel", "alloy", "--simple-prompt"]
    child = pexpect.spawn(sys.executable, args, encoding="utf-8", timeout=150)
    child.logfile_read = sys.stdout
    for count, line in enumerate(sys.stdin.read().splitlines(), 1):
        child.expect_exact(f"In [{count}]:")
        child.sendline(line)
    child.expect_exact(f"In [{count + 1}]:")
    child.close(force=True)


def encrypted():
    """Sends each request of the JSON list on standard input over CURVE, then a heartbeat with no keys."""
    manager = KernelManager(kernel_name="alloy", transport_encryption="required")
    manager.start_kernel()
    client = manager.client()
    try:
        client.start_channels()
        client.wait_for_ready(120)
        replies = [client.execute(**request, reply=True, timeout=120)["content"] for request in json.load(sys.stdin)]
        with zmq.Context() as context, context.socket(zmq.REQ) as plain:
            plain.linger = 0
            plain.connect(f"tcp://{manager.ip}:{manager.hb_port}")
            plain.send(b"ping")
            print(json.dumps({"replies": replies, "answersInClear": bool(plain.poll(1500))}))
    finally:
        client.stop_channels()
        manager.shutdown_kernel()


if __name__ == "__main__":
    {"console": console, "encrypted": encrypted}[sys.argv[1]]()

"""
Long computations show a progress bar on request, and can be interrupted by Ctrl-C.

These are promises of the interface, and no number is computed. After an interruption, a proof says
whether a net is still right.
"""

import subprocess
import sys

import pytest
from samples import sample

INTERRUPTED_SESSION = """
import gc, os, signal, threading
from hypnet_sage import limits, surfaces

limits.threads = 2
signal.signal(signal.SIGINT, signal.default_int_handler)
gc.disable()
S = surfaces.bolza()
coarse, fine = S.epsilon_net(1/2), S.epsilon_net(1/400)
builders = [lambda: S.epsilon_net(1/1000), lambda: coarse.refine(1/1000)]
builders.append(lambda: S.epsilon_net(1/1000, algorithm="frontal"))
for work in [*builders, fine.certify, fine.points_array]:
    threading.Timer(0.02, os.kill, (os.getpid(), signal.SIGINT)).start()
    try:
        work()
    except KeyboardInterrupt:
        print("stopped")
print(bool(fine.certify()), bool(coarse.refine(1/10).certify()))
print(len(fine.points_array()) == len(fine))
"""


def test_ctrl_c_stops_the_work_and_leaves_every_object_usable():
    run = subprocess.run(
        [sys.executable, "-c", INTERRUPTED_SESSION], capture_output=True, text=True, check=True
    )
    assert run.stdout.split() == ["stopped"] * 5 + ["True"] * 3


def test_progress_goes_to_standard_error_and_only_on_request(capsys):
    sample("bolza").epsilon_net(0.1).certify()
    assert capsys.readouterr() == ("", "")
    sample("bolza").epsilon_net(0.1, progress=True).certify(progress=True)
    output, errors = capsys.readouterr()
    assert output == ""
    assert "building: 100%" in errors
    assert "proving: 100%" in errors


def test_progress_is_a_widget_in_jupyter():
    pytest.importorskip("ipywidgets")
    jupyter = pytest.importorskip("jupyter_client")
    # With no folders to search, the kernel is this very Python.
    this_python = jupyter.kernelspec.KernelSpecManager(kernel_dirs=[])
    manager = jupyter.KernelManager(kernel_spec_manager=this_python)
    manager.start_kernel()
    client = manager.client()
    client.start_channels()
    messages = []
    try:
        client.wait_for_ready(timeout=120)
        code = (
            "from hypnet_sage import surfaces; N = surfaces.bolza().epsilon_net(1, progress=True)"
        )
        client.execute_interactive(code, output_hook=messages.append, timeout=120)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
    shown = [m["content"]["data"] for m in messages if m["msg_type"] == "display_data"]
    assert "application/vnd.jupyter.widget-view+json" in shown[0]

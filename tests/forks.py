"""Starting Python programs quickly: each is a fork of a server that has the libraries imported already.

A program still has its own process, session, folder, environment, arguments, output and exit code. The server never
builds a model, so nothing passes from one program to the next. Run as a script, this file is the server.
"""

import atexit
import gc
import json
import os
import pkgutil
import runpy
import signal
import subprocess
import sys
import tempfile
import threading
import time
import traceback
from importlib import import_module
from pathlib import Path

LIBRARIES = "scipy.optimize scipy.stats jinja2 rich.table joblib distributed submitit"
CAN_FORK = sys.platform == "linux"  # macOS's own libraries do not survive a fork


class Forks:
    """`start` and `run` take what follows `python`: `-m MODULE ...` or `-c CODE ...`."""

    def __init__(self):
        self._server, self._turn = None, threading.Lock()

    def start(self, arguments, cwd, stdout, stderr, env=None):
        """A process like `subprocess.Popen`'s, which appends to the files `stdout` and `stderr`."""
        arguments, env = list(map(str, arguments)), dict(os.environ if env is None else env)
        if CAN_FORK:
            return _Fork(self, self.ask("start", arguments, str(cwd), str(stdout), str(stderr), env))
        with Path(stdout).open("a") as out, Path(stderr).open("a") as err:
            call = [sys.executable, *arguments]
            return subprocess.Popen(call, cwd=cwd, env=env, stdout=out, stderr=err, start_new_session=True)

    def run(self, arguments, cwd, env=None):
        with tempfile.TemporaryDirectory() as folder:
            files = Path(folder, "stdout"), Path(folder, "stderr")
            process = self.start(arguments, cwd, *files, env)
            try:
                code = process.wait()
            finally:
                process.kill()
            return subprocess.CompletedProcess(arguments, code, *(file.read_text("utf-8") for file in files))

    def ask(self, *request):
        with self._turn:
            if self._server is None:
                pipe = subprocess.PIPE
                self._server = subprocess.Popen([sys.executable, __file__], stdin=pipe, stdout=pipe, text=True)
            print(json.dumps(request), file=self._server.stdin, flush=True)
            return json.loads(self._server.stdout.readline())

    def close(self):
        if self._server is not None:
            self._server.communicate()


class _Fork:
    def __init__(self, forks, pid):
        self._forks, self.pid, self.returncode = forks, pid, None

    def poll(self):
        if self.returncode is None:
            self.returncode = self._forks.ask("poll", self.pid)
        return self.returncode

    def wait(self, timeout=float("inf")):
        deadline = time.monotonic() + timeout
        while self.poll() is None:
            if time.monotonic() > deadline:
                raise subprocess.TimeoutExpired(str(self.pid), timeout)
            time.sleep(0.02)
        return self.returncode

    def send_signal(self, number):
        if self.poll() is None:
            os.kill(self.pid, number)

    def kill(self):
        self.send_signal(signal.SIGKILL)


def _serve():
    del sys.path[0]
    _preload()
    for line in sys.stdin:
        verb, *details = json.loads(line)
        if verb == "poll":
            ended, status = os.waitpid(details[0], os.WNOHANG)
            answer = os.waitstatus_to_exitcode(status) if ended else None
        elif (answer := os.fork()) == 0:
            try:
                os._exit(_become(*details))
            finally:
                os._exit(70)  # never back into the server's loop
        print(json.dumps(answer), flush=True)
    os._exit(0)


def _preload():
    import casadi

    import madiam

    ours = [module.name for module in pkgutil.walk_packages(madiam.__path__, "madiam.") if "__" not in module.name]
    for name in [*LIBRARIES.split(), *ours, "dice"]:
        try:
            import_module(name)
        except ImportError:  # of an extra; a program that needs it will say so
            continue
    casadi.has_nlpsol("ipopt")
    _warm_up()
    gc.freeze()
    gc.set_threshold(10_000)  # as the command has it


def _warm_up():
    """Hydra's parser, the templates and the fonts are slow on first use."""
    import madiam
    from madiam.report.pages import report_files

    for model in ("madiam", "dice2013r", "dice2016r"):
        madiam.prepare(f"model={model}", "report=false")
    report_files(madiam.load(Path(__file__).with_name("stored") / "format1/dice"))


def _become(arguments, cwd, stdout, stderr, env):
    os.setsid()
    os.chdir(cwd)
    os.environ.clear()
    os.environ.update(env)
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a test run in the background ignores it
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    for number, path in ((1, stdout), (2, stderr)):
        os.dup2(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_APPEND), number)
    option, program, *rest = arguments
    sys.argv = [option, *rest]
    sys.path.insert(0, cwd)
    code = 0
    try:
        if option == "-m":
            runpy.run_module(program, run_name="__main__", alter_sys=True)
        else:
            main = sys.modules["__main__"] = type(sys)("__main__")
            exec(compile(program, "<string>", "exec"), vars(main))
    except SystemExit as stop:
        code = stop.code or 0
        if not isinstance(code, int):
            print(code, file=sys.stderr)
            code = 1
    except BaseException:
        traceback.print_exc()
        code = 1
    # All of Python's own ending but the freeing of memory, which is slow.
    threading._shutdown()
    atexit._run_exitfuncs()
    sys.stdout.flush()
    sys.stderr.flush()
    return code


if __name__ == "__main__":
    sys.modules["forks"], sys.modules["__main__"] = sys.modules["__main__"], type(sys)("__main__")
    _serve()

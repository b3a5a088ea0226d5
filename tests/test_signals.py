import signal
import sys

import pytest

import madiam


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer that sends a signal")
def test_the_exit_of_any_signals_handler_passes_through_a_solve(monkeypatch):
    from madiam.control.solve import solvers

    case, call = madiam.prepare("model=dice2016r"), solvers.Call.run

    def signalled(self):
        if self._name == "nlp":
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.001)  # of CPU time, so it comes while IPOPT works
        return call(self)

    def leave(*_):
        sys.exit(7)

    monkeypatch.setattr(solvers.Call, "run", signalled)
    before = signal.signal(signal.SIGVTALRM, leave)
    try:
        with pytest.raises(SystemExit, match="7"):
            case.solve()
        assert signal.getsignal(signal.SIGVTALRM) is leave
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)

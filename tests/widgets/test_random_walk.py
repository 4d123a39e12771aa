import gc
import threading
import weakref

from ictonet.io.case import Case
from ictonet.io.opening import open_recording
from tests.widgets.driving import pump, settle, wait_for
from tests.widgets.walking import Walk, odd_recordings


def test_a_random_walk_raises_nothing_loses_no_mark_and_leaves_nothing(window, case_path, tmp_path):
    first = weakref.ref(window.workspace.session.patient.as_read)
    paths = odd_recordings(tmp_path)
    walk = Walk(window, [case_path, *paths], seed=0)
    walk.take(500)
    window.workspace.analyses.cancel()
    settle(window)
    session = window.workspace.session
    assert Case(open_recording(session.recording.location)).marks == session.patient.marks
    del session

    window.opener.open(paths[3:4])
    settle(window)
    walk.close_dialogs()
    window.close()
    wait_for(lambda: not any(t.name.startswith("ictonet") for t in threading.enumerate()), 60)
    pump()
    gc.collect()
    assert first() is None

import pytest

from ictonet.figures.palette import LIGHT
from ictonet.io.case import Case
from ictonet.widgets.session import Session
from ictonet.widgets.watched import Watched


@pytest.fixture
def session_for(qapp):
    """Opens a session on a recording, for testing a view on its own."""
    sessions = []

    def open_session(recording):
        sessions.append(Session(recording, Case(recording), Watched(LIGHT)))
        return sessions[-1]

    yield open_session
    for session in sessions:
        session.marking.close()
        for thread in session.background.close():
            thread.join()

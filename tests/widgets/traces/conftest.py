import pytest

from ictonet.widgets.traces import TraceView


@pytest.fixture
def view_of(qtbot, session_for):
    """A session and its traces, on the screen with their first page."""

    def show(recording, size=(900, 500), **display):
        session = session_for(recording)
        session.change_display(**display)
        view = TraceView(session)
        qtbot.addWidget(view)
        view.resize(*size)
        view.show()
        qtbot.waitUntil(lambda: view.is_settled)
        return session, view

    return show

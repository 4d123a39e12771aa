"""Starting the method shown, with a forecast first if it covers the whole recording."""

from typing import TYPE_CHECKING

from PyQt6.QtWidgets import QWidget

from .parts import ask
from .showing import Showing

if TYPE_CHECKING:
    from ..analysis.forecast import Forecast


def run_method(showing: Showing, parent: QWidget) -> None:
    from ..analysis.analysis import prepare
    from ..analysis.forecast import forecast

    session, run = showing.session, showing.run
    store, runner = showing.analyses.store, showing.analyses.runner
    if not (run and store and runner) or run.is_running:
        return
    title, inputs = run.method.title, (run.method, session.patient, run.settings, store)
    if run.is_current and run.analysed and run.analysed.complete:
        session.notice.emit(f"{title}: everything is computed.")
        run.run()
    elif run.method.around:
        run.run()
    else:

        def confirm(cost: "Forecast") -> None:
            session.notice.emit("")
            text = f"{title} will take {cost}.\n\n" + (
                "You can browse meanwhile. If it is stopped, Run goes on from there."
                if cost.fits
                else "That may not fit on the disk. If it fills, make room and press Run again."
            )
            ask(parent, "Analyse the whole recording", text, "Start", run.run)

        session.notice.emit("Timing a few windows, to say how long it will take…")
        session.background.request(
            "forecast", lambda: forecast(prepare(*inputs), runner.threads), confirm
        )

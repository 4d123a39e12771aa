"""What an empty panel says in place of results."""

from .showing import Showing

UPDATING = "Updating after your change…"


def why_empty(showing: Showing) -> str:
    run, analysed = showing.run, showing.analysed
    if run is None:
        return "Starting the analyses…"
    if run.error:
        return run.error
    if analysed and analysed.complete:
        return " ".join(analysed.summary.missing[-2:]) or "This analysis has nothing here."
    if run.is_busy and (run.computing or analysed is None):
        return f"Computing: {run.method.title}…"
    return f"Press Run to compute: {run.method.title}."


def why_no_matrix(showing: Showing) -> str:
    analysed = showing.analysed
    if analysed is None:
        return why_empty(showing)
    if showing.links is None:
        return (
            f"{analysed.method.title} looks at each contact by itself, so there are no links. "
            "See Timelines, or choose another analysis."
        )
    evidence = analysed.evidence
    row = evidence.windows.at(showing.session.navigation.cursor)
    if row is None and evidence.stretches:
        return "No whole window of signal lies at the cursor. Move it away from the gap or end."
    if evidence.seizures and row is not None and not any(row in r for r in evidence.stretches):
        return "This analysis covers the time around seizures. Click one in the list."
    return why_empty(showing)

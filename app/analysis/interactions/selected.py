"""More about the pair that the user selects."""

import numpy as np

from ...compute.transfer_entropy import transfer_entropy_by_delay
from ...model.clock import format_elapsed
from ..charts import Chart, Lines, Panel, Series
from ..evidence import Evidence
from ..summary import Table
from ..timelines import Curve, Curves, Ink, Timeline
from .measures import R, approaches
from .series import PairSeries
from .traces import smooth

_MOST_DELAYS = 101
# One window holds too few of each long symbol. Coupling then lowers the estimate's bias by more
# than it adds, and the true delay shows as a dip. Short symbols show it as a peak.
_SHORT_M = 3


def pair_timeline(evidence: Evidence, source: int, target: int) -> Timeline:
    """R, d, γ and T, smoothed as the regions' curves are."""
    windows, names = evidence.windows, evidence.network.names
    both = approaches(evidence.settings["corrected"])
    measures = [measure for approach in both for measure in (approach.strength, approach.index)]
    values = np.full((len(measures), len(windows)), np.nan)
    if source != target:
        series = PairSeries(evidence.results[R.name])
        pair = series.pairs.find(source, target)
        for chunks in series.by_block(series.chunks):
            parts = [series.read(measure, chunks, slice(pair, pair + 1)) for measure in measures]
            values[:, series.rows(chunks)] = np.concatenate(parts)
    values = smooth(values, windows, evidence.settings["smoothing"])

    tracks = []
    for measure, curve in zip(measures, values, strict=True):
        if measure.directed:
            label, ink = f"{names[source]} → {names[target]}", Ink.OUT
            curve = curve if source < target else -curve
        else:
            label, ink = f"{names[source]} and {names[target]}", Ink.TOTAL
        lines = (Curve(label, windows.times, curve, ink),)
        tracks.append(
            Curves(measure.quantity, windows.step, lines, 0.0 if measure.signed else None)
        )
    return Timeline("pair", f"{names[source]} → {names[target]} ({both[0].form})", tuple(tracks))


def pair_chart(evidence: Evidence, source: int, target: int, time: float) -> Chart:
    """Transfer entropy against the source's delay, in the window at this time."""
    names = evidence.network.names
    form = approaches(evidence.settings["corrected"])[1].form
    row = evidence.windows.at(time)
    if source == target:
        panels = _note("Select two different contacts.")
    elif row is None:
        panels = _note("No whole window lies at the cursor. Move it away from gaps and ends.")
    else:
        panels = _delay_panels(evidence, source, target, row)
    return Chart(
        "transfer_by_delay",
        f"Information flow against delay: {names[source]} and {names[target]} ({form})",
        "How much the source's pattern, that much earlier, tells about the target's next sample. "
        "A peak with short symbols suggests a conduction delay; with long ones the same delay can "
        "show as a dip. It comes from one window, and peaks repeat at the symbols' lag and with "
        "any rhythm, so read it as a hint.",
        (panels,),
    )


def _note(text: str) -> tuple[Panel, ...]:
    return (Table("transfer_by_delay", "Nothing to show", ("Why",), [(text,)]),)


def _delay_panels(evidence: Evidence, source: int, target: int, row: int) -> tuple[Panel, ...]:
    settings, windows, names = evidence.settings, evidence.windows, evidence.network.names
    x = evidence.signal(row)
    if not np.isfinite(x[[source, target]]).all():
        return _note("One of the two contacts is flat or missing in the window at the cursor.")
    symbols = windows.length - (settings["m"] - 1) * settings["lag"]
    # The correction rolls the source by half the window, which a delay must stay well short of.
    longest = min(round(settings["longest_delay"] / 1000 * windows.rate), (symbols - 2) // 4)
    delays = np.unique(np.linspace(0, longest, _MOST_DELAYS).round().astype(int))

    def panel(m: int, title: str) -> Panel:
        series = []
        for a, b, ink in ((source, target, Ink.OUT), (target, source, Ink.IN)):
            forms = transfer_entropy_by_delay(x[a], x[b], delays.tolist(), m, settings["lag"])
            bits = forms.corrected if settings["corrected"] else forms.published
            series.append(
                Series(f"{names[a]} → {names[b]}", bits, ink, 1000 * delays / windows.rate)
            )
        return Lines(
            title=f"{title} (m = {m}), at {format_elapsed(windows.times[row])} elapsed",
            x_label="Delay of the source (ms)",
            y_label=f"Transfer entropy, {approaches(settings['corrected'])[1].form} (bits)",
            series=tuple(series),
        )

    short = (panel(_SHORT_M, "Short symbols"),) if settings["m"] > _SHORT_M else ()
    return (panel(settings["m"], "Symbols as analysed"), *short)

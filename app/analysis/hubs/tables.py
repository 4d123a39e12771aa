"""The numbers behind the findings and charts of hubs. Seizure 0 is a stretch without one."""

from collections.abc import Sequence

from ..reductions import number, numbers
from ..summary import Cell, Table
from .seizure import BIN_NAMES, DEGREES, KINDS, Definition, SeizureHubs
from .stay import KIND_PAIRS, Quartiles, Stay

_WHOSE = {**{kind: f"{kind}_hub" for kind in KINDS}, "all": "all_contacts"}
Rows = list[Sequence[Cell]]


def tables(episodes: Sequence[SeizureHubs], stay: Stay) -> list[Table]:
    every = [_hubs(episodes, stay), _contacts(episodes, stay)]
    if stay.seizures:
        makers = (
            _seizures,
            _bins,
            _profile,
            _times,
            _frequency,
            _coincidence,
            _distances,
            _overlap,
        )
        every += [make(stay) for make in makers]
    return [table for table in every if table.rows]


def _hubs(episodes: Sequence[SeizureHubs], stay: Stay) -> Table:
    network, rows = stay.network, Rows()
    resected = network.resected
    for own in episodes:
        for definition, hubs in own.hubs.items():
            for node, time, value in hubs:
                timing: tuple[Cell, ...] = (time, None, None)
                if time is not None and own.episode.is_seizure:
                    timing = (time, time - own.episode.onset, BIN_NAMES[own.bin_of(time)])
                which = (own.episode.number, definition.value, network.names[node], value)
                marks = (bool(resected[node]), bool(stay.near_resection[node]))
                rows.append((*which, *timing, network.regions[node].caption, *marks))
    columns = ("seizure", "definition", "contact", "value", "time_s", "from_onset_s", "bin")
    columns_of_marks = ("region", "resected", "resected_or_adjacent")
    return Table("hubs", "Hubs by each definition", (*columns, *columns_of_marks), rows)


def _contacts(episodes: Sequence[SeizureHubs], stay: Stay) -> Table:
    rows = Rows()
    for own in episodes:
        values = map(numbers, (*map(own.highest, KINDS), *map(own.ictal_mean, DEGREES)))
        rows += [
            (own.episode.number, *row) for row in zip(stay.network.names, *values, strict=True)
        ]
    names = (*(f"peak_{kind}_degree" for kind in KINDS), *(f"mean_{d}_degree" for d in DEGREES))
    return Table("contacts", "Degrees of each contact", ("seizure", "contact", *names), rows)


def _seizures(stay: Stay) -> Table:
    columns = ("seizure", "onset_s", "duration_s", "end_marked", "length_as_studied", "in_profile")
    slopes = ("slope_before_uv_per_ms", "slope_after_uv_per_ms", "slope_uv_per_ms")
    rows = Rows()
    for own in stay.seizures:
        episode = own.episode
        flags = (episode.end_marked, own.studied, bool(own.profile))
        rows.append(
            (episode.number, episode.onset, episode.duration, *flags, *map(number, own.slopes))
        )
    return Table("seizures", "Seizures and interictal activity", (*columns, *slopes), rows)


def _bins(stay: Stay) -> Table:
    rows = Rows()
    for own in stay.seizures:
        series = {("all_contacts", name): values for name, values in own.graph_profile.items()}
        for whose, by_degree in own.profile.items():
            series |= {(_WHOSE[whose], f"{d}_degree"): values for d, values in by_degree.items()}
        for key, values in series.items():
            cells = zip(BIN_NAMES, numbers(values), strict=True)
            rows += [(own.episode.number, *key, *cell) for cell in cells]
    columns = ("seizure", "of", "quantity", "bin", "value")
    return Table("bins", "Each seizure's bins, degrees scaled to the total hub's", columns, rows)


def _profile(stay: Stay) -> Table:
    series: dict[tuple[str, str], Quartiles] = {
        (name, f"{degree}_degree"): stay.profile(whose, degree)
        for whose, name in _WHOSE.items()
        for degree in DEGREES
    }
    series |= {("all_contacts", name): stay.graph_profile(name) for name in ("links", "spread")}
    rows = [
        (*key, name, int(count), *map(number, spread))
        for key, own in series.items()
        for name, *spread, count in zip(BIN_NAMES, *own, strict=True)
        if count
    ]
    columns = ("of", "quantity", "bin", "seizures", "lower_quartile", "median", "upper_quartile")
    return Table("profile", "The bins over seizures", columns, rows)


def _times(stay: Stay) -> Table:
    counts = [*map(stay.hub_times, KINDS), stay.hub_times("total", quiet=True)]
    rows = [(name, *map(int, own)) for name, *own in zip(BIN_NAMES, *counts, strict=True)]
    columns = ("bin", *KINDS, "total_in_quieter_seizures")
    return Table("hub_times", "Seizures whose hub falls in each bin", columns, rows)


def _frequency(stay: Stay) -> Table:
    rows = Rows()
    for definition in Definition:
        seizures = stay.counted(definition)
        contacts = [(stay.network.names[n], c) for n, c in stay.counts(definition).most_common()]
        electrodes = stay.electrode_counts(definition).most_common()
        for level, counts in (("contact", contacts), ("electrode", electrodes)):
            rows += [(definition.value, level, name, count, seizures) for name, count in counts]
    columns = ("definition", "level", "name", "seizures", "of_seizures")
    return Table("frequency", "How often each contact and electrode is a hub", columns, rows)


def _coincidence(stay: Stay) -> Table:
    rows = [
        ("-".join(kinds), stay.same_node(*kinds).part, *stay.same_time(*kinds))
        for kinds in (*KIND_PAIRS, KINDS)
    ]
    columns = ("hubs", "same_contact", "same_time", "of_seizures")
    return Table("coincidence", "How often the hubs coincide", columns, rows)


def _distances(stay: Stay) -> Table:
    names = {kind: stay.network.names[stay.principal(Definition(kind))] for kind in KINDS}
    rows = [(f"{a}-{b}", names[a], names[b], *stay.distance(a, b)) for a, b in KIND_PAIRS]
    columns = ("hubs", "first", "second", "distance_mm", "steps_on_electrode")
    return Table("distances", "Between the most frequent hubs", columns, rows)


def _overlap(stay: Stay) -> Table:
    network, marks = stay.network, stay.network.patient.marks
    zones = {"soz": network.soz} if marks.soz else {}
    if marks.resected:
        zones |= {"resected": network.resected, "resected_or_adjacent": stay.near_resection}
    rows = [
        (definition.value, zone, *share, share.value, float(nodes.mean()))
        for definition in Definition
        for zone, nodes in zones.items()
        if (share := stay.among(definition, nodes)).whole
    ]
    columns = ("definition", "zone", "hubs", "of_hubs", "share", "share_of_contacts")
    return Table("overlap", "Hubs in the SOZ and the resection", columns, rows)

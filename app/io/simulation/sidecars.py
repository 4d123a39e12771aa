"""The BIDS-style files beside a simulated recording."""

import json
from pathlib import Path

from ...model.electrodes import Electrode, Shape
from ..atomic import replacing
from ..tables import write_tsv
from .scenario import ECG, MAINS_HZ, Scenario

EQUIPMENT = "Ictonet_simulation"


def sidecar_paths(path: Path) -> tuple[Path, ...]:
    """The description, the coordinate system, the electrodes and the channels."""
    stem = path.stem.removesuffix("_ieeg")
    endings = ("ieeg.json", "coordsystem.json", "electrodes.tsv", "channels.tsv")
    return tuple(path.with_name(f"{stem}_{ending}") for ending in endings)


def write_sidecars(path: Path, scenario: Scenario, *, marked: bool) -> None:
    description, coordinates, electrodes, channels = sidecar_paths(path)
    _write_json(
        description,
        TaskName="simulation",
        Manufacturer=EQUIPMENT,
        SamplingFrequency=int(scenario.rate),
        PowerLineFrequency=MAINS_HZ,
        SoftwareFilters="n/a",
        iEEGReference="simulated, inactive",
    )
    _write_json(
        coordinates,
        iEEGCoordinateSystem="Other",
        iEEGCoordinateSystemDescription="A simulated head. The axes are RAS.",
        iEEGCoordinateUnits="mm",
    )
    implantation = scenario.implantation
    contacts = implantation.electrode_of.items()
    write_tsv(
        electrodes,
        ("name", "x", "y", "z", "size", "group", "type", "dimension"),
        (
            (name, *implantation.positions[name], None, on.name, on.geometry.shape, _dimension(on))
            for name, on in contacts
        ),
    )
    marks = {"resect": scenario.resected, "soz": scenario.source} if marked else {}
    rows = [
        (name, _type(on), ",".join(mark for mark, names in marks.items() if name in names))
        for name, on in contacts
    ] + [(ECG, "ECG", "")]
    write_tsv(
        channels,
        ("name", "type", "units", "low_cutoff", "high_cutoff", "status", "status_description"),
        ((name, kind, "µV", None, None, "good", note) for name, kind, note in rows),
    )


def _type(electrode: Electrode) -> str:
    return "SEEG" if electrode.geometry.shape is Shape.DEPTH else "ECOG"


def _dimension(electrode: Electrode) -> str:
    columns = electrode.geometry.columns or len(electrode.cells)
    return f"[{len(electrode.cells) // columns}x{columns}]"


def _write_json(path: Path, **content: object) -> None:
    with replacing(path) as temporary:
        temporary.write_text(json.dumps(content, indent=2) + "\n", encoding="utf-8")

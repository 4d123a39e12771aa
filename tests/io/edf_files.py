"""Writes EDF, EDF+ and BDF files for tests, including ones that break the rules."""

from datetime import datetime

import numpy as np

START = datetime(2020, 3, 2, 10, 0, 0)
MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
HEADER_FIELDS = {
    "version": 8,
    "patient": 80,
    "recording": 80,
    "date": 8,
    "time": 8,
    "header_bytes": 8,
    "reserved": 44,
    "records": 8,
    "duration": 8,
    "count": 4,
}
SIGNAL_FIELDS = {
    "label": 16,
    "transducer": 80,
    "unit": 8,
    "physical_min": 8,
    "physical_max": 8,
    "digital_min": 8,
    "digital_max": 8,
    "prefilter": 80,
    "samples": 8,
    "signal_reserved": 32,
}


def noise(labels, seconds=10, rate=256, seed=0):
    """Signals for `write_edf`: white noise in whole µV, which the file stores exactly."""
    rng = np.random.default_rng(seed)
    return {label: np.rint(rng.normal(0, 50, round(seconds * rate))) for label in labels}


def write_edf(
    path,
    signals,
    rate=256,
    *,
    record_seconds=1,
    annotations=(),
    onsets=None,
    tals=None,
    start=START,
    plus=True,
    bdf=False,
    **fields,
):
    """Write `{label: samples}`, or a list of such pairs, at one step per µV. Returns the path.

    `rate` is the first signal's; the others' follow from their lengths. `annotations` are
    `(onset, duration, text)`, `onsets` each record's time stamp, and `tals` each record's raw
    annotation bytes. Any key of `HEADER_FIELDS` or `SIGNAL_FIELDS` overrides that field; for
    the latter, with one value for all signals or a list.
    """
    pairs = list(signals.items() if isinstance(signals, dict) else signals)
    size, family = (3, "BDF") if bdf else (2, "EDF")
    top = 2 ** (8 * size - 1)
    records = round(len(pairs[0][1]) / rate / record_seconds)
    blocks = [
        np.rint(x).clip(-top, top - 1).astype("<i4").view("u1").reshape(-1, 4)[:, :size]
        for _, x in pairs
    ]
    blocks = [block.reshape(records, -1) for block in blocks]
    limits = {"physical_min": -top, "physical_max": top - 1}
    limits |= {"digital_min": -top, "digital_max": top - 1}
    rows = [
        {"label": label, "unit": "uV", "samples": len(x) // records, **limits} for label, x in pairs
    ]
    for key in fields.keys() & SIGNAL_FIELDS.keys():
        values = fields[key] if isinstance(fields[key], list) else [fields[key]] * len(rows)
        for row, value in zip(rows, values, strict=True):
            row[key] = value
    if plus:
        even = np.arange(records) * record_seconds + start.microsecond / 1e6
        tals = tals or _tals(even if onsets is None else onsets, annotations)
        samples = max(map(len, tals)) // size + 1
        padded = b"".join(tal.ljust(samples * size, b"\0") for tal in tals)
        blocks.append(np.frombuffer(padded, "u1").reshape(records, -1))
        rows.append({"label": f"{family} Annotations", "samples": samples, **limits})
    header = {
        "version": b"\xffBIOSEMI" if bdf else 0,
        "patient": "X X X X",
        "recording": f"Startdate {start:%d}-{MONTHS[start.month - 1]}-{start:%Y} X X X",
        "date": f"{start:%d.%m.%y}",
        "time": f"{start:%H.%M.%S}",
        "header_bytes": 256 * (len(rows) + 1),
        "reserved": f"{family}+{'C' if onsets is None else 'D'}" if plus else "",
        "records": records,
        "duration": record_seconds,
        "count": len(rows),
    } | fields
    parts = [_field(header[key], width) for key, width in HEADER_FIELDS.items()]
    parts += [_field(row.get(key, ""), w) for key, w in SIGNAL_FIELDS.items() for row in rows]
    path.write_bytes(b"".join(parts) + np.hstack(blocks).tobytes())
    return path


def _tals(onsets, annotations):
    tals = [f"{onset:+.7f}\x14\x14\0".encode() for onset in onsets]
    for index, (onset, duration, text) in enumerate(annotations):
        length = f"\x15{duration:.7f}" if duration else ""
        tals[index % len(tals)] += f"{onsets[0] + onset:+.7f}{length}\x14{text}\x14\0".encode()
    return tals


def _field(value, width):
    data = value if isinstance(value, bytes) else str(value).encode()
    assert len(data) <= width, f"{value!r} does not fit in {width} bytes"
    return data.ljust(width)

"""Small simulated files of each format, all with the same signal, gap and marker.

Two contacts at 200 Hz, recorded from 0 to 10 s and from 15 to 25 s after 23:59:50. LA1 counts its
stored samples. RA2 is flat but for a spike at 17 s, where the marker `sz onset` is too.
"""

import struct
from datetime import UTC, datetime, timedelta, timezone

import numpy as np

RATE = 200
START = datetime(2020, 3, 2, 23, 59, 50)
LABELS = ["LA1", "RA2"]
BREAK, SPIKE, COUNT = 2000, 2400, 4000
DIGITAL = np.zeros((2, COUNT), "<i2")
DIGITAL[0] = np.arange(COUNT)
DIGITAL[1, SPIKE] = 1024
GAIN = 0.09765625
"""µV per step."""


def brainvision(folder, *, orientation="MULTIPLEXED", second="20200303000005000000"):
    (folder / "a.eeg").write_bytes((DIGITAL.T if orientation[0] == "M" else DIGITAL).tobytes())
    (folder / "a.vmrk").write_text(
        "Brain Vision Data Exchange Marker File, Version 1.0\n[Marker Infos]\n"
        f"Mk1=New Segment,,1,1,0,{START:%Y%m%d%H%M%S%f}\n"
        f"Mk2=New Segment,,{BREAK + 1},1,0,{second}\nMk3=Comment,sz onset,{SPIKE + 1},1,0\n",
        encoding="utf-8",
    )
    (folder / "a.vhdr").write_text(
        "Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\nDataFile=a.eeg\n"
        f"MarkerFile=a.vmrk\nDataFormat=BINARY\nDataOrientation={orientation}\nNumberOfChannels=2\n"
        f"DataPoints={COUNT}\nSamplingInterval=5000\n[Binary Infos]\nBinaryFormat=INT_16\n"
        f"[Channel Infos]\nCh1=LA1,,{GAIN},µV\nCh2=RA2,,{GAIN / 1000},mV\n",
        encoding="cp1252",
    )
    return folder / "a.vhdr"


def persyst(folder):
    (folder / "a.dat").write_bytes(b"head" + DIGITAL.T.tobytes())
    (folder / "a.lay").write_text(
        f"[FileInfo]\nFile=C:\\EEG\\a.dat\nFileType=Interleaved\nSamplingRate={RATE}\n"
        f"HeaderLength=4\nCalibration={GAIN}\nWaveformCount=2\nDataType=0\n"
        "[Patient]\nLast=Müller\nTestDate=03/02/2020\nTestTime=23:59:50\n"
        "[ChannelMap]\nRA2=2\nLA1=1\n[Comments]\n12.000,0.000,0,100,sz onset\n"
        f"[SampleTimes]\n0=86390.000\n1000=86395.004\n{BREAK}=5.000\n",
        encoding="cp1252",
    )
    return folder / "a.lay"


def nicolet(folder):
    """The format has neither gaps nor markers."""
    (folder / "a.data").write_bytes(DIGITAL.T.tobytes())
    (folder / "a.head").write_text(
        f"start_ts={START}.000\nnum_samples={COUNT}\nsample_freq={RATE}\nconversion_factor={GAIN}\n"
        "num_channels=2\nelec_names=[LA1,RA2]\npat_id=1\nsample_bytes=2\n",
        encoding="ascii",
    )
    return folder / "a.head"


def _patched(size, parts):
    data = bytearray(size)
    for address, part in parts.items():
        data[address : address + len(part)] = part
    return bytes(data)


def _nihon_frames(digital):
    return (np.vstack([digital, 0 * digital[:1]]).T.astype(int) + 32768).astype("<u2").tobytes()


def nihon_kohden(folder, *, extended=False):
    """An extended file has one block, and so no gap."""
    device = b"EEG-1200A V01.00" if extended else b"EEG-1100C V01.00"
    common = {0: device, 0x81: device, 0x91: struct.pack("<BI", 1, 0x400)}
    blocks = [
        _patched(
            59,
            {
                0: b"\x01",
                20: bytes.fromhex(f"{START + timedelta(seconds=lag):%y%m%d%H%M%S}"),
                26: struct.pack("<HI", 0xC000 | RATE, 100),
                38: b"\x02\x00",
                49: b"\x01",
            },
        )
        + _nihon_frames(part)
        for lag, part in ((0, DIGITAL[:, :BREAK]), (15, DIGITAL[:, BREAK:]))
    ]
    second = 0x17FE + len(blocks[0])
    directory = {0x411: struct.pack("<BI16xI", 2 - extended, 0x17FE, second)}
    if extended:
        directory |= {0x3EE: struct.pack("<I", 0x500), 0x512: struct.pack("<I", 0x600)}
        directory[0x614] = struct.pack("<I", second)
        blocks[1] = struct.pack("<68xH2xH8xH8x", 2, 300, 1) + _nihon_frames(DIGITAL)
    (folder / "a.EEG").write_bytes(_patched(0x17FE, common | directory) + b"".join(blocks))
    (folder / "a.21E").write_text("[ELECTRODE]\n0000=LA1\n0001=RA2\n0300=LA1\n", encoding="ascii")
    log = {0x401: device, 0x412: b"\x01", 0x414: b"sz onset", 0x428: b"000012"}
    (folder / "a.LOG").write_bytes(_patched(0x2000, common | log))
    return folder / "a.EEG"


def micromed(folder):
    order = struct.pack("<HH", 0, 1)
    inputs = b"".join(
        struct.pack("<2x6s6s5ih8xH82x", label.encode(), b"G2", 0, 65535, 32768, -3200, 3200, 0, 1)
        for label in LABELS
    )
    zones = {
        "ORDER": order,
        "LABCOD": inputs,
        "NOTE": struct.pack("<I40s", SPIKE, b"sz onset"),
        "FLAGS": b"",
        # An excerpt that begins 50 s into the original recording.
        "TRONCA": struct.pack("<6I", 50 * RATE, 0, 65 * RATE, BREAK, 0, 0),
        **dict.fromkeys(("IMPED_B", "IMPED_E", "MONTAGE", "COMPRESS", "AVERAGE"), b""),
        **dict.fromkeys(("HISTORY", "DVIDEO", "EVENT A", "EVENT B", "TRIGGER"), bytes(12)),
    }
    parts = {0: b"* MICROMED  Brain-Quick file *", 128: bytes([2, 3, 120, 23, 59, 0]), 175: b"\x04"}
    parts[138] = struct.pack("<IHHHH", 8192, 2, 4, RATE, 2)
    for index, (name, content) in enumerate(zones.items()):
        address = 512 * (index + 1)
        parts[176 + 16 * index] = struct.pack(
            "<8sII", name.ljust(8).encode(), address, len(content)
        )
        parts[address] = content
    samples = (DIGITAL.T.astype(int) + 32768).astype("<u2").tobytes()
    (folder / "a.trc").write_bytes(_patched(8192, parts) + samples)
    return folder / "a.trc"


def eeglab(folder, *, embedded=False):
    from scipy.io import savemat

    data = (DIGITAL * GAIN).astype("<f4")
    if not embedded:
        (folder / "a.fdt").write_bytes(data.T.tobytes())
    events = [("boundary", BREAK + 0.5, 5.0 * RATE), ("sz onset", SPIKE + 1.0, 0.0)]
    fields = {
        "data": data if embedded else "a.fdt",
        "srate": float(RATE),
        "nbchan": 2,
        "pnts": COUNT,
        "trials": 1,
        "chanlocs": np.array([(label,) for label in LABELS], [("labels", "O")]),
        "event": np.array(events, [("type", "O"), ("latency", "O"), ("duration", "O")]),
    }
    savemat(folder / "a.set", fields if embedded else {"EEG": fields}, appendmat=False)
    return folder / "a.set"


def raw():
    """With a pause filled by zeros, and a first sample that is not sample 0."""
    import mne

    data = np.insert(DIGITAL * GAIN * 1e-6, [BREAK] * 5 * RATE, 0, axis=1)
    made = mne.io.RawArray(data, mne.create_info(LABELS, RATE, "seeg"), 3 * RATE, verbose="error")
    made.set_meas_date((START - timedelta(seconds=3)).replace(tzinfo=UTC))
    return made.set_annotations(mne.Annotations([10, 17], [5, 0], ["BAD_ACQ_SKIP", "sz onset"]))


def fif(folder):
    raw().save(folder / "a.fif", verbose="error")
    return folder / "a.fif"


def mef(folder, *, second_lag_s=0):
    """Each stretch is a segment of its own. RA2 may start late."""
    from pymef.mef_session import MefSession

    session = MefSession(str(folder / "a.mefd"), None, new_session=True)
    origin = round((START - timedelta(hours=1)).replace(tzinfo=UTC).timestamp()) * 10**6
    for row, label in enumerate(LABELS):
        for segment, (first, seconds) in enumerate(((0, 0), (BREAK, 15))):
            start = origin + (seconds + row * second_lag_s) * 10**6
            about = {
                "sampling_frequency": RATE,
                "units_conversion_factor": GAIN,
                "units_description": "microvolts",
                "start_sample": first,
            }
            subject = {"GMT_offset": 3600, "recording_time_offset": 0}
            session.write_mef_ts_segment_metadata(
                label, segment, None, None, start, start + 10**7, about, subject
            )
            samples = DIGITAL[row, first : first + BREAK].astype(np.int32)
            session.write_mef_ts_segment_data(label, segment, None, None, RATE, samples)
    note = {"type": "Note", "time": origin + 17 * 10**6, "text": "sz onset"}
    session.write_mef_records(None, None, origin, origin + 25 * 10**6, 0, [note])
    return folder / "a.mefd"


def nwb(folder):
    import pynwb

    start = (START - timedelta(seconds=4)).replace(tzinfo=timezone(timedelta(hours=-5)))
    file = pynwb.NWBFile("simulated", "a", start)
    group = file.create_electrode_group("g", "simulated", "brain", file.create_device("amplifier"))
    file.add_electrode_column("label", "label")
    for label in ["unused", *LABELS]:
        file.add_electrode(group=group, location="brain", label=label)
    times = 4 + np.arange(COUNT) / RATE + 5 * (np.arange(COUNT) >= BREAK)
    series = pynwb.ecephys.ElectricalSeries(
        name="ieeg",
        data=DIGITAL.T,
        electrodes=file.create_electrode_table_region([1, 2], "contacts"),
        timestamps=times,
        conversion=2e-6,
        channel_conversion=[GAIN / 2] * 2,
    )
    file.add_acquisition(series)
    file.add_epoch(21.0, 21.5, ["sz onset"])
    with pynwb.NWBHDF5IO(str(folder / "a.nwb"), "w") as io:
        io.write(file)
    return folder / "a.nwb"

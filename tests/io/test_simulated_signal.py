"""What an EEG reader, and the methods, should find in the simulated signal."""

from functools import cache

import numpy as np
import pytest
from scipy import ndimage, signal

from ictonet.compute import bit_pattern_flow
from ictonet.io.simulation import Scenario
from ictonet.io.simulation.background import Background
from ictonet.io.simulation.network import connect
from ictonet.io.simulation.signals import blocks

SCENARIOS = [
    *(Scenario(8, 0.04, 256, 2, seed) for seed in range(3)),
    *(Scenario(16, 0.05, 256, 1, seed) for seed in range(3)),
    *(Scenario(64, 0.04, 512, 1, seed) for seed in range(3)),
]
each_scenario = pytest.mark.parametrize(
    "scenario", SCENARIOS, ids=lambda s: f"{s.contacts} contacts, seed {s.seed}"
)


@cache
def contacts_of(scenario):
    return np.hstack([block[:-1] for _, block in blocks(scenario)])


def between(scenario, start, stop):
    return contacts_of(scenario)[:, round(start * scenario.rate) : round(stop * scenario.rate)]


def band_power(x, rate, low, high):
    hertz, power = signal.welch(x, rate, nperseg=rate)
    return power[..., (hertz >= low) & (hertz <= high)].mean(axis=-1)


@each_scenario
def test_the_out_hub_lies_in_the_source(scenario):
    band = signal.butter(4, (0.5, 45), "bandpass", fs=scenario.rate, output="sos")
    for onset, end in (event.span for event in scenario.events):
        x = signal.sosfiltfilt(band, between(scenario, onset - 15, end + 15))
        x = signal.resample_poly(x, 512, scenario.rate, axis=1)
        x -= np.median(x, axis=0)
        windows = (x[:, k : k + 1024] for k in range(0, x.shape[1] - 1024, 512))
        out_degree = np.array([bit_pattern_flow(window).sum(axis=1) for window in windows])
        assert scenario.names[out_degree.max(axis=0).argmax()] in scenario.source


@each_scenario
def test_the_slope_detector_finds_each_seizure_and_nothing_else(scenario):
    rate = scenario.rate
    slope = abs(np.diff(contacts_of(scenario)))
    smooth = ndimage.uniform_filter1d(slope / slope[:, : 25 * rate].std(axis=1)[:, None], 5 * rate)
    alarms = np.flatnonzero((smooth > 2.5).sum(axis=0) >= 5) / rate
    inside = [(alarms > event.onset) & (alarms < event.end + 2.5) for event in scenario.events]
    assert all(np.sum(found) > 5 * rate for found in inside)
    assert np.any(inside, axis=0).all()


@each_scenario
def test_a_seizure_starts_fast_at_the_source_grows_slows_and_leaves_suppression(scenario):
    onset, end = scenario.events[0].span
    length, rate = end - onset, scenario.rate
    source = np.isin(scenario.names, scenario.source)
    before = between(scenario, 0, onset - 1)
    early = between(scenario, onset + 0.5, onset + 0.5 + 0.07 * length)
    late = between(scenario, end - 0.25 * length, end)
    after = between(scenario, end + 0.5, end + 3)
    assert source[band_power(early, rate, 25, 45).argmax()]
    assert (band_power(early, rate, 25, 45) > 4 * band_power(before, rate, 25, 45))[source].all()
    assert (late.std(axis=1) > 2 * early.std(axis=1))[source].all()
    assert (band_power(late, rate, 1, 6) > band_power(late, rate, 25, 45))[source].all()
    assert (after.std(axis=1) < 0.5 * before.std(axis=1))[source].all()


def test_the_background_falls_with_frequency_and_correlates_by_distance():
    scenario = SCENARIOS[-1]
    x = between(scenario, 0, 60)
    assert 30 < x.std(axis=1).min() < x.std(axis=1).max() < 110
    powers = [band_power(x, 512, low, 1.3 * low) for low in (2, 30, 70, 140)]
    assert (np.diff(powers, axis=0) < 0).all()
    assert np.median(band_power(x, 512, 50, 50) / band_power(x, 512, 53, 56)) > 1.3
    distance = np.linalg.norm(scenario.positions[:, None] - scenario.positions, axis=2)
    correlation = np.corrcoef(x)
    assert correlation[(distance > 0) & (distance < 11)].mean() > 0.3
    assert abs(correlation[distance > 50].mean()) < 0.1


def test_the_source_leads_between_seizures_too():
    scenario = SCENARIOS[-1]
    network = connect(scenario)
    x = np.diff(between(scenario, 0, 60))
    source = x[network.is_source].mean(axis=0)
    lags = signal.correlation_lags(x.shape[1], len(source)) / scenario.rate
    for row in np.flatnonzero((network.gain != 0) & (scenario.mm_from_source > 20)):
        found = lags[abs(signal.correlate(x[row], source)).argmax()]
        assert found == pytest.approx(network.lag_s[row], abs=1 / scenario.rate)


def test_blocks_join_without_a_step_or_a_dip():
    x = np.hstack([block[:-1] for _, block in blocks(Scenario(8, 0.25, 128, 0))])
    slope_by_place = np.median(abs(np.diff(x, append=0)).reshape(-1, 15 * 128), axis=0)
    assert slope_by_place == pytest.approx(np.median(slope_by_place), rel=0.35)


def test_sleep_brings_slow_waves():
    scenario = Scenario(16, 24, 128, 0)
    background = Background(scenario, connect(scenario), 60)
    evening, night, noon = (
        band_power(background.next_block(hours * 3600), 128, 1, 2).mean() for hours in (1, 2.75, 16)
    )
    assert night > 2 * max(evening, noon)

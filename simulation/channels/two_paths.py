"""Two paths and log-normal shadowing, as a channel of your own.

./grantfree run --set cell.channel=simulation/channels/two_paths.py \
  --set cell.subcarriers=64 --set cell.channel-options.delay=2e-7
"""

import numpy as np


def gains(cell, rng):
    return 10 ** (rng.normal(0, 3, cell.devices) / 10)  # 3 dB of shadowing


def channel(senders, slot, cell, rng):
    frequencies = np.arange(cell.rows) % cell.subcarriers * cell.subcarrier_spacing
    delays = np.array([0, cell.options.get("delay", 1e-6)])
    paths = np.exp(-2j * np.pi * np.outer(frequencies, delays))  # m x 2
    shape = (len(senders), 2, cell.antennas)
    fading = (rng.normal(size=shape) + 1j * rng.normal(size=shape)) / 2
    return np.sqrt(cell.gains[senders])[:, None, None] * (paths @ fading)

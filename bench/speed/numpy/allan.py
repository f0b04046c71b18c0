"""allan.py LOG.csv TAUS: the overlapping Allan deviation of each channel, as JSON."""

import json
import sys

import numpy as np

data = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1)
dt = (data[-1, 0] - data[0, 0]) / (len(data) - 1)
sizes = [round(float(tau) / dt) for tau in sys.argv[2].split(",")]


def deviations(values):
    theta = np.concatenate(([0], np.cumsum(values - values.mean())))
    for m in sizes:
        difference = theta[2 * m :] - 2 * theta[m:-m] + theta[: -2 * m]
        yield np.sqrt(difference @ difference / (2 * m * m * len(difference)))


print(json.dumps([list(deviations(column)) for column in data.T[1:]]))

"""fred.py RUN.csv MATRICES.json: a Kalman filter as a loop over the rows."""

import json
import sys
import time

import numpy as np

data = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1, usecols=(1, 2, 3))
F, G, H, Q, R = (np.array(json.load(open(sys.argv[2]))[name]) for name in "FGHQR")
x, P, identity = np.array([202.0, 0.0]), np.diag([66.0, 0.71471]) ** 2, np.eye(2)

started = time.perf_counter()
for row in range(len(data)):
    if row > 0:
        x = F @ x + G @ data[row - 1, :1]
        P = F @ P @ F.T + Q
    K = P @ H.T @ np.linalg.inv(H @ P @ H.T + R)
    x = x + K @ (data[row, 1:] - H @ x)
    P = (identity - K @ H) @ P
print(json.dumps({"final": list(x), "stepS": (time.perf_counter() - started) / len(data)}))

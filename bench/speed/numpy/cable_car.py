"""cable_car.py RUN.csv ekf|ukf|pf [PARTICLES]: the four-state model, with Runge-Kutta steps."""

import json
import sys
import time

import numpy as np

M, J, c, L, r, a, g, FORCE_STD = 2000, 2800, 20, 3, 0.1, 1.1, 9.81, 10
VARIANCES = np.array([1 / 3, 0.1 / 3, 1 / 3])


def rates(state, force):
    """Like `observe` and `advance`, of one state or of one in each column."""
    _, theta, v, omega = state
    cos = np.cos(theta)
    friction = c * (v - a * omega * cos)
    torque = (friction * a - force * L) * cos - M * g * a * np.sin(theta)
    return np.array([v, omega, (force - friction) / M, torque / J])


def observe(state):
    x, theta, v, omega = state
    sin = np.sin(theta)
    return np.array([x - a * sin, -(L - a) * sin, (v - a * omega * np.cos(theta)) / r])


def advance(state, force, h):
    k1 = rates(state, force)
    k2 = rates(state + h / 2 * k1, force)
    k3 = rates(state + h / 2 * k2, force)
    return state + h / 6 * (k1 + 2 * (k2 + k3) + rates(state + h * k3, force))


def ekf(x, P, force, h, z, seen):
    _, theta, v, omega = x
    sin, cos = np.sin(theta), np.cos(theta)
    slip = np.array([0, a * omega * sin, 1, -a * cos])
    A = np.array([[0, 0, 1, 0], [0, 0, 0, 1], -c / M * slip, c * a * cos / J * slip])
    A[3, 1] -= ((c * a * (v - a * omega * cos) - force * L) * sin + M * g * a * cos) / J
    F = np.eye(4) + A * h + A @ A * (h * h / 2)
    G = np.array([0, 0, h / M, -h * L * cos / J])
    x, P = advance(x, force, h), F @ P @ F.T + np.outer(G, G) * FORCE_STD**2

    sin, cos = np.sin(x[1]), np.cos(x[1])
    H = np.array(
        [[1, -a * cos, 0, 0], [0, (a - L) * cos, 0, 0], [0, a * x[3] * sin / r, 1 / r, -a * cos / r]]
    )[seen]
    K = P @ H.T @ np.linalg.inv(H @ P @ H.T + np.diag(VARIANCES[seen]))
    return x + K @ (z - observe(x))[seen], P - K @ H @ P


def ukf(x, P, force, h, z, seen):
    """With 2n equally weighted points. The force's noise has two of its own."""
    root = np.zeros((5, 5))
    root[:4, :4], root[4, 4] = np.linalg.cholesky(P), FORCE_STD
    points = np.append(x, force)[:, None] + np.sqrt(5) * np.hstack([root, -root])
    moved = advance(points[:4], points[4], h)
    x = moved.mean(axis=1)
    offsets = moved - x[:, None]
    P = offsets @ offsets.T / 10

    root = 2 * np.linalg.cholesky(P)
    offsets = np.hstack([root, -root])
    readings = observe(x[:, None] + offsets)[seen]
    mean = readings.mean(axis=1)
    spread = readings - mean[:, None]
    S = spread @ spread.T / 8 + np.diag(VARIANCES[seen])
    K = offsets @ spread.T / 8 @ np.linalg.inv(S)
    return x + K @ (z[seen] - mean), P - K @ S @ K.T


class Particles:
    """Systematic resampling below half, with a Gaussian kernel that keeps the covariance."""

    def __init__(self, count, P):
        self.random = np.random.default_rng(1)
        self.points = np.sqrt(P) @ self.random.standard_normal((4, count))
        self.weights = np.full(count, 1 / count)

    def __call__(self, x, P, force, h, z, seen):
        count, draw = len(self.weights), self.random.standard_normal
        points = advance(self.points, force + FORCE_STD * draw(count), h)
        logs = -0.5 / VARIANCES[seen] @ (z[:, None] - observe(points))[seen] ** 2
        weights = self.weights * np.exp(logs - logs.max())
        weights /= weights.sum()
        x = points @ weights
        offsets = points - x[:, None]
        P = (offsets * weights) @ offsets.T
        if 1 / (weights @ weights) < count / 2:
            places = (self.random.random() + np.arange(count)) / count
            chosen = np.minimum(np.searchsorted(np.cumsum(weights), places), count - 1)
            width = (4 / (6 * count)) ** (1 / 8)
            kernel = width * np.linalg.cholesky(P) @ draw((4, count))
            points = x[:, None] + np.sqrt(1 - width**2) * offsets[:, chosen] + kernel
            weights = np.full(count, 1 / count)
        self.points, self.weights = points, weights
        return x, P


data = np.genfromtxt(sys.argv[1], delimiter=",", skip_header=1, usecols=range(5))
x, P = np.zeros(4), np.diag([1, 0.2, 0.5, 0.2]) ** 2
step = {"ekf": ekf, "ukf": ukf}.get(sys.argv[2]) or Particles(int(sys.argv[3]), P)

started = time.perf_counter()
for row in range(len(data)):
    before, z = data[max(0, row - 1)], data[row, 2:]
    x, P = step(x, P, before[1], data[row, 0] - before[0], z, ~np.isnan(z))
print(json.dumps({"final": list(x), "stepS": (time.perf_counter() - started) / len(data)}))

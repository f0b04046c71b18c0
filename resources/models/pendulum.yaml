name: pendulum
title: Pendulum
description: A damped pendulum whose bob is seen from the side. A small model to copy and change.

filters: [{ kind: ekf }, { kind: ukf }, { kind: pf }]

parameters:
  g: { value: 9.81, unit: m/s^2 }
  length: { value: 0.5, unit: m, std: 0.05, positive: true }
  damping: { value: 0.1, unit: 1/s, std: 0.03 }

inputs:
  torque: { unit: rad/s^2, noise: 0.01 }

states:
  angle: { unit: rad, rate: omega, initial: 0.3, initialStd: 0.1, wraps: true }
  omega:
    unit: rad/s
    rate: -g / length * sin(angle) - damping * omega + torque
    initial: 0
    initialStd: 0.5
    noiseDensity: 0.05

measurements:
  x: { unit: m, equation: length * sin(angle), noise: 0.002, rateHz: 50 }

scenarios:
  swing:
    description: Let go from 0.3 rad.
    duration: 20
  spin:
    description: Driven round and round, so that the angle wraps.
    duration: 20
    initial: { omega: 10 }
    inputs: { torque: 0.9 }

drawing:
  view: [0, -0.1 * length, 2.6 * length, 2.4 * length]
  shapes:
    - { line: [-0.3 * length, 0, 0.3 * length, 0], fixed: true }
    - line: [0, 0, length * sin(angle), -length * cos(angle)]
    - circle: [length * sin(angle), -length * cos(angle), 0.12 * length]

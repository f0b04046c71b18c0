name: segway
title: Segway
description: >
  A wheeled inverted pendulum, from a wheel encoder, a range sensor and a camera's bearing to a
  marker. φ is zero when upright. Its equations of motion keep φ even with a poor camera.
source: D. Lauretta and F. Borrello, Università di Pisa. The torque's noise is Sensorbench's own.

filters: [{ kind: ekf }, { kind: ukf }]

parameters:
  r: { value: 0.2, unit: m, description: The wheels' radius. }
  m: { value: 2, unit: kg, description: The mass of a wheel. }
  M: { value: 0.5, unit: kg, description: The body's mass. }
  L: { value: 0.4, unit: m, description: From the axle to the body's centre. }
  g: { value: 9.81, unit: m/s^2 }

inputs:
  torque: { unit: N*m, noise: 0.001 }

# [mass coupling; coupling inertia]·[v̇; φ̈] = [push; turn]
expressions:
  mass: 3 * m + M
  coupling: M * L * cos(phi) - m * r
  inertia: m * r^2 + 4 * M * L^2 / 3
  push: 2 * torque / r + M * L * sin(phi) * phi_rate^2
  turn: M * g * L * sin(phi) - 2 * torque
  determinant: mass * inertia - coupling^2

states:
  x: { unit: m, rate: v, initialStd: 0.01 }
  phi: { unit: rad, rate: phi_rate, initial: 0.02, initialStd: 0.01 }
  v: { unit: m/s, rate: (inertia * push - coupling * turn) / determinant, initialStd: 0.01 }
  phi_rate: { unit: rad/s, rate: (mass * turn - coupling * push) / determinant, initialStd: 0.01 }

measurements:
  wheel_rate: { unit: rad/s, equation: v / r, noise: 0.0025, rateHz: 1000 }
  distance: { unit: m, equation: x, noise: 0.0005, rateHz: 40 }
  bearing:
    unit: rad
    equation: atan2(x - 1.3 + L * sin(phi), 0.6 - L * cos(phi) - r)
    noise: 0.07
    rateHz: 1 / 0.033
    wraps: true

outputs:
  energy:
    unit: J
    equation: (mass * v^2 + inertia * phi_rate^2) / 2 + coupling * v * phi_rate + M * g * L * cos(phi)

scenarios:
  fall: { description: Let go just off upright., duration: 15, initial: { phi: 0.02 } }
  hang: { description: Hanging and swinging a little., duration: 15, initial: { phi: pi + 0.02 } }
  push:
    description: Hanging, with a slight torque.
    duration: 15
    initial: { phi: pi }
    inputs: { torque: 0.01 }
  drive:
    description: Hanging, with a torque of 1 N·m.
    duration: 15
    initial: { phi: pi }
    inputs: { torque: 1 }
  sine:
    description: Hanging, with a torque of sin t.
    duration: 15
    initial: { phi: pi }
    inputs: { torque: sin(t) }

drawing:
  view: [x, r, 2.6, 4.4 * L]
  shapes:
    - { line: [x - 3, 0, x + 3, 0], fixed: true }
    - { line: [round(x), 0, round(x), -0.08], fixed: true }
    - { circle: [1.3, 0.6, 0.04], fixed: true }
    - circle: [x, r, r]
    - line: [x, r, x + r * sin(x / r), r + r * cos(x / r)]
    - box: [x + L * sin(phi), r + L * cos(phi), 0.07, 2 * L, -phi]

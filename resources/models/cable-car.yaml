name: cable-car
title: Cable car
description: >
  A cabin that swings below a cable, pulled by a force, from a range sensor, an offset sensor and
  the pulley's encoder.
source: J. Conti and M. Gafforio. The length l is inferred; the initial deviations are Sensorbench's own.

filters: [{ kind: ekf }, { kind: ekf, smooth: true }, { kind: pf }]

parameters:
  M: { value: 2000, unit: kg, std: 100, description: The cabin's mass. }
  J:
    value: 2800 + (M - 2000) * a^2
    unit: kg*m^2
    description: Inertia, which follows the mass.
  c: { value: 20, unit: N*s/m, std: 3, description: Friction at the pulley. }
  L: { value: 3, unit: m, description: From the centre of mass to where the force acts. }
  l: { value: 1, unit: m, description: From the centre of mass to the pulley. }
  r: { value: 0.1, unit: m, description: The pulley's radius. }
  a: { value: l + r, unit: m }
  g: { value: 9.81, unit: m/s^2 }

inputs:
  force: { unit: N, noise: 10 }

expressions:
  pulley_speed: v - a * theta_rate * cos(theta)
  pulley_x: x - a * sin(theta)

states:
  x: { unit: m, rate: v, initialStd: 1 }
  theta: { unit: rad, rate: theta_rate, initialStd: 0.2 }
  v: { unit: m/s, rate: (force - c * pulley_speed) / M, initialStd: 0.5 }
  theta_rate:
    unit: rad/s
    rate: ((c * pulley_speed * a - force * L) * cos(theta) - M * g * a * sin(theta)) / J
    initialStd: 0.2

measurements:
  distance: { unit: m, equation: pulley_x, noise: sqrt(1 / 3), rateHz: 10 }
  offset: { unit: m, equation: -(L - a) * sin(theta), noise: sqrt(0.1 / 3), rateHz: 1000 }
  pulley_rate: { unit: rad/s, equation: pulley_speed / r, noise: sqrt(1 / 3), rateHz: 1000 }

scenarios:
  cruise:
    description: A steady 200 N, which tends to 10 m/s over some minutes.
    duration: 20
    inputs: { force: 200 }
  step: { description: 500 N from rest., duration: 20, inputs: { force: 500 } }
  ramp: { description: A force that grows by 30 N/s., duration: 20, inputs: { force: 30 * t } }
  swing:
    description: 200 N, from a swing of 15°.
    duration: 20
    initial: { theta: 15 * pi / 180 }
    inputs: { force: 200 }

drawing:
  view: [x, -1, 9, 3.4]
  shapes:
    - { line: [x - 20, 0, x + 20, 0], fixed: true }
    - { line: [4 * round(x / 4), 0.4, 4 * round(x / 4), 0], fixed: true }
    - circle: [pulley_x, r, r]
    - line: [pulley_x, r, x, -a * cos(theta)]
    - box: [x + 0.5 * sin(theta), -(a + 0.5) * cos(theta), 1.6, 1, theta]

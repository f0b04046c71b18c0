name: segway-kinematic
title: Segway, kinematic
description: >
  The published filter: the encoder drives the position, and φ only wanders. It follows a hanging
  body, and loses one that falls.
extends: segway
plant: segway

filters: [{ kind: ekf }, { kind: ekf, smooth: true }]
rateHz: 1000

inputs:
  torque: null
  wheel_rate: { unit: rad/s, noise: 0.0025 }

expressions:
  { mass: null, coupling: null, inertia: null, push: null, turn: null, determinant: null }

states:
  x: { rate: r * wheel_rate }
  phi: { rate: 0, rateNoise: 0.1 }
  v: null
  phi_rate: null

measurements:
  wheel_rate: null

outputs:
  energy: null

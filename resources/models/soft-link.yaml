name: soft-link
title: Inflatable arm
description: >
  The bend of one soft link, as a spring, a damper and an inertia, from a flex sensor and two IMUs.
  It does not know of the load, so the plain KF is offset; adaptive Q mends the bend, though not its rate.
source: >
  D. Sorli, Sensorizzazione di un soft robot per applicazioni spaziali, Politecnico di Torino, 2022.
  The inertias, the load's variation, β and the simulated flex sensor are Sensorbench's own.

rateHz: 100
filters: [{ kind: kf }, { kind: kf, adaptive: 0.3 }]

parameters:
  c: { value: 50, unit: N*m*s/rad, description: Damping. }
  k: { value: 860, unit: N*m/rad, description: Stiffness. }
  I: { value: 5.4, unit: kg*m^2, description: Inertia. }
  beta: { value: 0.005, unit: rad/s, description: The gain of Madgwick's filter on each IMU. }
  payload: { value: 20, unit: N*m, description: The simulated load. }
  g: { value: 9.80665, unit: m/s^2 }

expressions:
  load: 0
  acceleration: (load - c * deflection_rate - k * deflection) / I

# IMU 1 is at the base and IMU 2 at the tip. The link bends about their x axes.
channels:
  gx1: { unit: rad/s, sensor: gyroscope.x }
  gy1: { unit: rad/s, sensor: gyroscope.y }
  gz1: { unit: rad/s, sensor: gyroscope.z }
  ax1: { unit: m/s^2, sensor: accelerometer.x }
  ay1: { unit: m/s^2, sensor: accelerometer.y }
  az1: { unit: m/s^2, sensor: accelerometer.z }
  gx2: { unit: rad/s, sensor: gyroscope.x }
  gy2: { unit: rad/s, sensor: gyroscope.y }
  gz2: { unit: rad/s, sensor: gyroscope.z }
  ax2: { unit: m/s^2, sensor: accelerometer.x }
  ay2: { unit: m/s^2, sensor: accelerometer.y }
  az2: { unit: m/s^2, sensor: accelerometer.z }

orientations:
  base: { gyroscope: [gx1, gy1, gz1], accelerometer: [ax1, ay1, az1], beta: beta }
  tip: { gyroscope: [gx2, gy2, gz2], accelerometer: [ax2, ay2, az2], beta: beta }

states:
  deflection: { unit: rad, rate: deflection_rate, initialStd: 0.01 }
  deflection_rate: { unit: rad/s, rate: acceleration, initialStd: 0.1, noiseDensity: 0.1 }

measurements:
  flex:
    {
      unit: rad,
      equation: deflection,
      noise: { profile: flex.deviation, otherwise: sqrt(8.75e-3) },
    }
  imu: { unit: rad, equation: deflection, from: tip_roll - base_roll, noise: sqrt(4.95e-6) }

# The simulated accelerometers feel gravity alone. A flex sensor that the profile lacks has the
# smallest variance that the study measured, as its noise and as its error of linearization.
truth:
  expressions:
    load: payload * (1 + 0.02 * sin(2 * pi * 0.2 * t))
  states:
    deflection_rate: { noiseDensity: 0 }
  measurements:
    flex:
      noise: { profile: flex.noise, otherwise: sqrt(1e-4) }
      bias: { profile: flex.linearization, otherwise: sqrt(1e-4) }
  outputs:
    load: { unit: N*m, equation: load }
    acceleration: { unit: rad/s^2, equation: acceleration }
  channels:
    gx1: { equation: 0, noise: { profile: gx1.white } }
    gy1: { equation: 0, noise: { profile: gy1.white } }
    gz1: { equation: 0, noise: { profile: gz1.white } }
    ax1: { equation: 0, noise: { profile: ax1.white } }
    ay1: { equation: 0, noise: { profile: ay1.white } }
    az1: { equation: g, noise: { profile: az1.white } }
    gx2: { equation: deflection_rate, noise: { profile: gx2.white } }
    gy2: { equation: 0, noise: { profile: gy2.white } }
    gz2: { equation: 0, noise: { profile: gz2.white } }
    ax2: { equation: 0, noise: { profile: ax2.white } }
    ay2: { equation: g * sin(deflection), noise: { profile: ay2.white } }
    az2: { equation: g * cos(deflection), noise: { profile: az2.white } }

scenarios:
  payload:
    description: Link 1 takes a load of 20 N·m at the start, which then varies by 2 %.
    duration: 20
  payload-2:
    description: Link 2 takes a load of 10 N·m.
    duration: 20
    parameters: { c: 5, k: 360, I: 0.75, payload: 10 }

# The bend is drawn ten times as large as it is.
drawing:
  view: [0.5, -0.08, 1.3, 0.6]
  shapes:
    - { line: [0, 0.15, 0, -0.15], fixed: true }
    - line:
        [
          0,
          0,
          0.25,
          -0.31 * deflection,
          0.5,
          -1.25 * deflection,
          0.75,
          -2.81 * deflection,
          1,
          -5 * deflection,
        ]
    - box: [1, -5 * deflection, 0.1, 0.1, -10 * deflection]

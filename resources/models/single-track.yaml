name: single-track
title: Quad bike's cornering stiffness
description: >
  Yaw rate, sideslip and the tyres' cornering stiffness, from steering, speed and any of three
  sensors. Both axles are alike here. The estimate is held at a standstill.
source: >
  F. Stopelli, Politecnico di Milano. The manoeuvres, the noise and the quad's peak forces are
  Sensorbench's own.

rateHz: 100
filters: [{ kind: ekf }, { kind: ukf }]
holdWhile: speed < least_speed

parameters:
  mass: { value: 348.5, unit: kg }
  front: { value: 0.7768, unit: m, description: From the centre of mass to the front axle. }
  rear: { value: 0.4732, unit: m, description: From the centre of mass to the rear axle. }
  inertia: { value: 40.45, unit: kg*m^2 }
  least_speed: { value: 1, unit: m/s, description: Below this the model is singular. }
  simulated_front: { value: 4e4, unit: N/rad, description: The simulated front axle's stiffness. }
  simulated_rear: { value: 4e4, unit: N/rad, description: The simulated rear axle's stiffness. }
  magic:
    value: 0
    description: 1 gives the simulated tyres the Magic Formula, D·sin(C·atan(B·α)); 0 keeps them linear.
  shape: { value: 1.503, description: The Magic Formula's C. }
  peak_front:
    { value: 0.9 * 9.81 * mass * rear / (front + rear), unit: N, description: Its front D. }
  peak_rear:
    { value: 0.9 * 9.81 * mass * front / (front + rear), unit: N, description: Its rear D. }

inputs:
  steer: { unit: rad }
  speed: { unit: m/s }

expressions:
  V: max(speed, 0.01)
  front_stiffness: stiffness
  rear_stiffness: stiffness
  front_slip: steer - sideslip - front * yaw_rate / V
  rear_slip: rear * yaw_rate / V - sideslip
  front_force: front_stiffness * front_slip
  rear_force: rear_stiffness * rear_slip

states:
  yaw_rate:
    unit: rad/s
    rate: (front * front_force - rear * rear_force) / inertia
    initialStd: 0.1
    noiseDensity: 0.1
  sideslip:
    unit: rad
    rate: (front_force + rear_force) / (mass * V) - yaw_rate
    initialStd: 0.02
    noiseDensity: 0.00316
  stiffness:
    {
      unit: N/rad,
      rate: 0,
      initial: 9e4,
      initialStd: 1,
      noiseDensity: 0.003,
      positive: true,
      within: [1e3, 1e6],
    }

measurements:
  yaw_rate: { unit: rad/s, equation: yaw_rate, noise: 0.01, optional: true }
  sideslip: { unit: rad, equation: sideslip, noise: 0.003, optional: true }
  lateral_accel:
    { unit: m/s^2, equation: (front_force + rear_force) / mass, noise: 1, optional: true }

# B·C·D is the stiffness.
truth:
  holdWhile: 0
  expressions:
    front_stiffness: 2 * stiffness * simulated_front / (simulated_front + simulated_rear)
    rear_stiffness: 2 * stiffness * simulated_rear / (simulated_front + simulated_rear)
    front_force: >
      magic ? peak_front * sin(shape * atan(front_stiffness * front_slip / (shape * peak_front)))
      : front_stiffness * front_slip
    rear_force: >
      magic ? peak_rear * sin(shape * atan(rear_stiffness * rear_slip / (shape * peak_rear)))
      : rear_stiffness * rear_slip
  states:
    yaw_rate: { noiseDensity: 0 }
    sideslip: { noiseDensity: 0 }
    stiffness: { initial: (simulated_front + simulated_rear) / 2, noiseDensity: 0 }
  outputs:
    stiffness_front: { unit: N/rad, equation: front_stiffness }
    stiffness_rear: { unit: N/rad, equation: rear_stiffness }

scenarios:
  slalom:
    description: The quad weaves at 4 to 8 m/s.
    duration: 60
    inputs: { steer: 0.15 * sin(pi * t), speed: 6 + 2 * sin(0.2 * t) }
  slalom-stop:
    description: The same, with a full stop from 28 s to 32 s.
    duration: 60
    inputs:
      steer: 0.15 * sin(pi * t)
      speed: (6 + 2 * sin(0.2 * t)) * min(1, max(0, (abs(t - 30) - 2) / 4))
  lane-change:
    description: The quad changes lane every 6 s, at 8 m/s.
    duration: 30
    inputs: { steer: 'mod(t, 6) < 4 ? 0 : 0.1 * sin(pi * t) * sign(sin(pi * t / 6))', speed: 8 }
  steering-pad:
    description: The quad holds its steering and gains speed.
    duration: 30
    inputs: { steer: '0.12 * min(1, t)', speed: 2 + 0.2 * t }
  sweep:
    description: The quad's steering quickens from 0.1 to 3 Hz.
    duration: 30
    inputs: { steer: 0.08 * sin(2 * pi * (0.1 + 2.9 * t / 60) * t), speed: 8 }
  car-slalom:
    description: A road car with Magic Formula tyres weaves at 20 m/s.
    duration: 60
    parameters: &road-car
      mass: 1880
      front: 1.235
      rear: 1.465
      inertia: 2873
      magic: 1
      peak_front: 8837
      peak_rear: 7663
      simulated_front: 12.5 * shape * peak_front
      simulated_rear: 12.598 * shape * peak_rear
    inputs: { steer: 0.02 * sin(pi * t), speed: 20 }
  car-lane-change:
    description: The road car changes lane every 6 s.
    duration: 30
    parameters: *road-car
    inputs: { steer: 'mod(t, 6) < 4 ? 0 : 0.03 * sin(pi * t) * sign(sin(pi * t / 6))', speed: 20 }
  car-steering-pad:
    description: The road car gains speed in a turn, until its tyres are far from linear.
    duration: 30
    parameters: *road-car
    inputs: { steer: '0.05 * min(1, t)', speed: 5 + 0.5 * t }
  car-sweep:
    description: The road car's steering quickens from 0.1 to 3 Hz.
    duration: 30
    parameters: *road-car
    inputs: { steer: 0.02 * sin(2 * pi * (0.1 + 2.9 * t / 60) * t), speed: 20 }

# From above, driving to the right. The line ahead is its course, with the sideslip drawn five times
# as large, and the bars are the two stiffnesses.
drawing:
  view: [0.25 * (front + rear), 0, 2.8 * (front + rear), 1.3 * (front + rear)]
  shapes:
    - { line: [-rear, 0, front, 0], fixed: true }
    - { box: [-rear, 0, 0.35 * (front + rear), 0.12 * (front + rear)], fixed: true }
    - { box: [front, 0, 0.35 * (front + rear), 0.12 * (front + rear), steer], fixed: true }
    - circle: [0, 0, 0.04 * (front + rear)]
    - line:
        [0, 0, 1.5 * (front + rear) * cos(5 * sideslip), 1.5 * (front + rear) * sin(5 * sideslip)]
    - line:
        [front, 0, front, -(front + rear) * front_stiffness / (front_stiffness + 200 * mass) * 0.7]
    - line:
        [-rear, 0, -rear, -(front + rear) * rear_stiffness / (rear_stiffness + 200 * mass) * 0.7]

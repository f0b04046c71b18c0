name: single-track-axles
title: Quad bike, each axle
description: >
  The same, with a stiffness for each axle. From yaw rate and lateral acceleration alone it also
  gives a car's sideslip.
extends: single-track
plant: single-track

parameters:
  simulated_front: 3e4
  simulated_rear: 5e4

expressions:
  front_stiffness: stiffness_front
  rear_stiffness: stiffness_rear

states:
  stiffness: null
  stiffness_front:
    &axle {
      unit: N/rad,
      rate: 0,
      initial: 9e4,
      initialStd: 1,
      noiseDensity: 0.003,
      positive: true,
      within: [1e3, 1e6],
    }
  stiffness_rear: *axle

scenarios:
  race-car:
    description: >
      A 982 kg race car. Its tyres saturate, so the stiffnesses are let to change quickly. Use it
      with a recording of such a car.
    duration: 60
    parameters:
      mass: 982
      front: 1.33
      rear: 1.07
      inertia: 1605.4
      magic: 1
      simulated_front: 7e4
      simulated_rear: 1.2e5
    model:
      states:
        stiffness_front: { initial: 7e4, initialStd: 0.3, noiseDensity: 0.03 }
        stiffness_rear: { initial: 1.2e5, initialStd: 0.3, noiseDensity: 0.03 }
    inputs: { steer: 0.04 * sin(t), speed: 25 }

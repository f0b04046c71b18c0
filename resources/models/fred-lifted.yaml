name: fred-lifted
title: FRED with its wheels lifted
description: The wheels turn in the air, so the distance to the wall stays as it is.
extends: fred

states:
  position: { rate: 0, noisePerStep: 0 }

truth:
  states:
    velocity: { noisePerStep: 0, rateNoise: 0.1 }

scenarios:
  explore: null
  shuttle:
    description: The wheels are driven one way and then the other.

name: soft-link-loaded
title: Inflatable arm, with its load
description: The spring and damper, with the unknown load as a third state, which it also weighs.
extends: soft-link
plant: soft-link

filters: [{ kind: kf }, { kind: kf, smooth: true }]

expressions:
  load: null

states:
  deflection_rate: { noiseDensity: 0 }
  load: { unit: N*m, rate: 0, initialStd: 30, noiseDensity: 1 }

import { formatList, formatNumber, formatShort } from '#shared/base/format';
import type { Remedy } from '#shared/base/problems/remedy';
import { unitRemedies } from '#shared/data/meaning/unit-remedies';
import { findingFor, type Finding } from '../checks/finding';
import type { ChannelNoise } from './noise-result';

/** An interval whose ends differ by more than this ratio makes its value rough. */
const ROUGH_RATIO = 3;

/** What the fits themselves have to say. Only those `unadvised` are asked for a missing unit. */
export function fitFindings(channels: readonly ChannelNoise[], unadvised = channels): Finding[] {
  const report = (
    kind: Finding['kind'],
    level: Finding['level'],
    describe: (channel: ChannelNoise) => string | null | false,
    sentence: (list: string) => string,
    remedies?: (found: ChannelNoise[]) => Remedy[],
  ): Finding[] => {
    const found = channels.filter(describe);
    const list = formatList(found.map((channel) => describe(channel) || ''));
    return findingFor(kind, level, found, () => sentence(list), remedies?.(found));
  };
  return [
    ...report(
      'misfit',
      'warning',
      ({ name, fit: { misfit } }) =>
        misfit &&
        `${name} (a ${misfit.ratio > 1 ? 'hump' : 'dip'} near τ = ${formatShort(misfit.tau, 2)} s; ` +
          `intervals widened ${formatNumber(misfit.widening, 2)} times)`,
      (list) =>
        `The noise model does not describe ${list}. Correlated noise, vibration or a ` +
        'temperature cycle does this.',
    ),
    ...report(
      'ramp',
      'warning',
      ({ name, noise }) => noise.ramp && name,
      (list) => `Steady drift in ${list} was fitted as a ramp, R, and kept out of K.`,
    ),
    ...report(
      'rough',
      'note',
      ({ name, noise: { randomWalk: walk } }) =>
        walk.resolved && walk.upper > ROUGH_RATIO * walk.lower && name,
      (list) => `K of ${list} is rough, since the record is short for it. Record for longer.`,
    ),
    ...report(
      'unit',
      'note',
      ({ name, quantity, unit }) =>
        (quantity === 'angularRate' || quantity === 'acceleration') &&
        !unit &&
        unadvised.some((each) => each.name === name) &&
        name,
      (list) =>
        `No unit is stated for ${list}, so the figures are in the data's own numbers. ` +
        'An export needs units.',
      unitRemedies,
    ),
    ...report(
      'bend',
      'note',
      ({ name, fit, rateHz }) =>
        fit.fromTau * rateHz > 1.5 && `${name} (below ${formatShort(fit.fromTau, 2)} s)`,
      (list) => `Filtering bends the shortest τ of ${list}. That part is left out of the fit.`,
    ),
  ];
}

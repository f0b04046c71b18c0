import { expect, test } from 'vitest';
import { unknownName } from '#shared/base/problems/unknown-name';
import { checkModel } from '#shared/estimation/runs/describe-model';
import { modelOf } from '../../../support/models';
import { range } from '../../../support/tables';

const MANY = [...range(60, (i) => `parameter${i}`), 'wheelRadius', 'wheelBase', 'mass'];

test.each([
  [
    'a typo gets the one name',
    'wheelRaduis',
    MANY,
    /"wheelRaduis"\. Did you mean "wheelRadius"\?$/,
  ],
  [
    'a part of a name gets the nearest three',
    'wheel',
    MANY,
    /The nearest are wheelBase, wheelRadius and \w+\.$/,
  ],
  ['a few names are all listed', 'speed', ['x', 'y'], /Choose from x and y\.$/],
  ['no names give no advice', 'speed', [], /"speed"\.$/],
])('%s', (_, name, known, expected) => {
  expect(unknownName('name', name, known).message).toMatch(expected);
});

test("a model's stray field gets the nearest that belong in its place", () => {
  expect(() => modelOf('states:\n  x: { rate: 0, std0: 1, initialStd: 1 }')).toThrow(
    /line 2.*The nearest are \w+, \w+ and \w+\.$/,
  );
  expect(() => modelOf('states:\n  x: { rate: 0, density: 1 }')).toThrow(
    /The nearest are noiseDensity,/,
  );
});

test("a mistake among a model's filters is placed on its line", () => {
  const text = 'extends: pendulum\nfilters:\n  - { kind: ekf }\n  - { kind: pf, particle: 5 }';
  expect(checkModel({ fileName: 'm', text }).problem).toEqual({
    line: 4,
    message: expect.stringContaining('Did you mean "particles"?'),
  });
});

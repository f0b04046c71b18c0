// Our own rule: the import plugins find circles between files, but not between sibling folders.
import { posix, relative, sep } from 'node:path';
import { chainBetween, importsOf, siblingGraph, siblingsOf } from './import-graph.js';

/** Each imports only from those of an earlier row. */
const LAYERS = [
  ['base'],
  ['data'],
  ['profile'],
  ['analysis'],
  ['model'],
  ['estimation'],
  ['export', 'live'],
  ['api'],
];

const layerOf = (file) => /^src\/shared\/([^/]+)/.exec(file)?.[1];
const rankOf = (layer) => LAYERS.findIndex((row) => row.includes(layer));

function fault(graph, file, target) {
  const [own, other] = [layerOf(file), layerOf(target)];
  if (own && other && own !== other && rankOf(other) >= rankOf(own))
    return `The layer "${own}" knows nothing of "${other}". Move the idea to where it belongs.`;
  // A circle of files is also one of the siblings that hold them, so this finds both.
  const [from, to] = siblingsOf(file, target);
  const names = chainBetween(graph, to, from)?.map((path) => posix.basename(path));
  return names && `A circle in ${posix.dirname(from)}: ${[names.at(-1), ...names].join(' → ')}.`;
}

export const oneWayImports = {
  meta: { type: 'problem', schema: [] },
  create: (context) => ({
    Program(node) {
      const { cwd, filename, sourceCode } = context;
      const file = relative(cwd, filename).replaceAll(sep, '/');
      if (layerOf(file) && rankOf(layerOf(file)) < 0)
        context.report({ node, message: `Put this in a layer: ${LAYERS.flat().join(', ')}.` });
      const graph = siblingGraph(cwd);
      for (const { target, at } of importsOf(cwd, file, sourceCode.text)) {
        const message = fault(graph, file, target);
        if (message) context.report({ loc: sourceCode.getLocFromIndex(at), message });
      }
    },
  }),
};

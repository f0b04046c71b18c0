import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import ts from 'typescript';

const ALIASES = { '#shared/': 'src/shared/', '#main/': 'src/main/' };

/** The project file that an import means, as a path from the root; null for a package. */
function resolve(root, file, specifier) {
  const [alias, folder] = Object.entries(ALIASES).find(([key]) => specifier.startsWith(key)) ?? [];
  if (!alias && !specifier.startsWith('.')) return null;
  const path = alias ? specifier.replace(alias, folder) : posix.join(file, '..', specifier);
  const candidates = [`${path}.ts`, path.replace(/\.js$/, '.ts'), path];
  return candidates.find((each) => existsSync(join(root, each))) ?? null;
}

/** Imports of types and dynamic imports count too. `at` is where each stands in the text. */
export function importsOf(root, file, text) {
  return ts.preProcessFile(text).importedFiles.flatMap(({ fileName, pos }) => {
    const target = resolve(root, file, fileName);
    return target?.startsWith('src/') ? [{ target, at: pos }] : [];
  });
}

/** The files or folders, side by side in one folder, that hold two files. */
export function siblingsOf(file, target) {
  const [from, to] = [file.split('/'), target.split('/')];
  const depth = from.findIndex((part, i) => part !== to[i]) + 1 || from.length;
  return [from, to].map((parts) => parts.slice(0, depth).join('/'));
}

const read = new Map();

/** For each file or folder under src, the siblings that it imports from. */
export function siblingGraph(root) {
  const graph = new Map();
  for (const entry of readdirSync(join(root, 'src'), { recursive: true })) {
    if (!/\.(?:ts|svelte)$/.test(entry)) continue;
    const file = `src/${entry.replaceAll(sep, '/')}`;
    const path = join(root, file);
    const { mtimeMs } = statSync(path);
    if (read.get(path)?.mtimeMs !== mtimeMs) {
      const imports = importsOf(root, file, readFileSync(path, 'utf8'));
      read.set(path, { mtimeMs, edges: imports.map(({ target }) => siblingsOf(file, target)) });
    }
    for (const [from, to] of read.get(path).edges)
      graph.set(from, (graph.get(from) ?? new Set()).add(to));
  }
  return graph;
}

/** The shortest chain of imports between two siblings, with both ends; null if there is none. */
export function chainBetween(graph, from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [last, chain] of chains) {
    if (last === to) return chain;
    for (const next of graph.get(last) ?? [])
      if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return null;
}

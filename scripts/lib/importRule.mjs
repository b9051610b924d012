// The ESLint rule that keeps the folders of src in layers, and their files free of import cycles.
import { existsSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

/** A layer imports only from itself and from the layers before it. */
const LAYERS = [
  'util',
  'text',
  'io',
  'model',
  'kb',
  'match',
  'link',
  'formats',
  'evaluate',
  'agreement',
  'annotations',
  'workspace/config',
  'workspace/trust',
  'workspace/vocabulary',
  'workspace/corpus',
  'workspace/release',
  'workspace/learning',
  'workspace/suggesters',
  'workspace/tasks',
  'worker',
  'dashboard',
  'library',
  'cli',
  'extension/ui',
  'extension/state',
  'extension/features',
  // The entry files, which wire the features together.
  'extension',
];

const sourceFolder = fileURLToPath(new URL('../../src', import.meta.url));

function nameOf(file) {
  return path.relative(sourceFolder, file).replaceAll(path.sep, '/');
}

function layerOf(file) {
  return LAYERS.findIndex((layer) => nameOf(file).startsWith(`${layer}/`));
}

function featureOf(file) {
  return /^extension\/features\/([^/]+)\//.exec(nameOf(file))?.[1];
}

/** The file that a relative import names. For a missing file, returns the path as written. */
function resolveImport(file, specifier) {
  const base = path.resolve(path.dirname(file), specifier).replace(/\.js$/, '');
  const candidates = [`${base}.ts`, `${base}.tsx`, path.join(base, 'index.ts')];
  return candidates.find(existsSync) ?? base;
}

/** Checked against the file's time, since an editor keeps ESLint running between changes. */
const importsCache = new Map();

/** The files that a file imports, also for types alone. */
function importsOf(file) {
  const modified = /\.tsx?$/.test(file) && statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  if (!modified) {
    return [];
  }
  if (importsCache.get(file)?.modified !== modified) {
    const imports = ts
      .preProcessFile(readFileSync(file, 'utf8'))
      .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
      .map(({ fileName }) => resolveImport(file, fileName));
    importsCache.set(file, { modified, imports });
  }
  return importsCache.get(file).imports;
}

/** The shortest chain of imports from `start` to `goal`, if there is one. */
function importChain(start, goal) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === goal) {
      return chain;
    }
    // A chain that leaves the layer can return only by an import that is reported itself.
    for (const next of importsOf(file)) {
      if (!chains.has(next) && layerOf(next) === layerOf(goal)) {
        chains.set(next, [...chain, next]);
      }
    }
  }
  return undefined;
}

/** Why `file` may not import `specifier`, or undefined if it may. */
export function importProblem(file, specifier) {
  if (specifier === 'vscode' && !nameOf(file).startsWith('extension/')) {
    return 'Only src/extension may import vscode.';
  }
  if (!specifier.startsWith('.')) {
    return undefined;
  }
  const imported = resolveImport(file, specifier);
  const [from, to] = [layerOf(file), layerOf(imported)];
  if (from < 0) {
    return `src/${nameOf(file)} is in none of the layers in scripts/lib/importRule.mjs.`;
  }
  if (to < 0 || to > from) {
    return `src/${LAYERS[from]} may import only from the layers before it in scripts/lib/importRule.mjs.`;
  }
  if (to < from) {
    return undefined;
  }
  if (featureOf(file) !== featureOf(imported)) {
    return 'A feature may not import another. Move what they share to extension/ui or extension/state.';
  }
  const cycle = importChain(imported, file);
  return cycle && `Import cycle: ${[file, ...cycle].map(nameOf).join(' -> ')}.`;
}

export const importRule = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    function check(node) {
      const message = importProblem(context.filename, String(node.value));
      if (message) {
        context.report({ node, message });
      }
    }
    return {
      'ImportDeclaration > Literal.source': check,
      'ImportExpression > Literal.source': check,
      'ExportAllDeclaration > Literal.source': check,
      'ExportNamedDeclaration > Literal.source': check,
      'TSImportType > Literal.source': check,
    };
  },
};

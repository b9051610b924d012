// The ESLint rule that keeps the folders of src in order.
import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** A folder imports only from those before it. */
const FOLDERS = [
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
  'workspace',
  'worker',
  'dashboard',
  'library',
  'cli',
  'extension',
];

const sourceFolder = fileURLToPath(new URL('../../src', import.meta.url));

function folderOf(file) {
  return path.relative(sourceFolder, file).split(path.sep)[0];
}

function problemWith(file, specifier) {
  const importer = folderOf(file);
  if (specifier === 'vscode' && importer !== 'extension') {
    return 'Only src/extension may import vscode.';
  }
  if (!specifier.startsWith('.')) {
    return undefined;
  }
  if (!FOLDERS.includes(importer)) {
    return `src/${importer} is not in the list of folders in scripts/lib/importRule.mjs.`;
  }
  const allowed = FOLDERS.slice(0, FOLDERS.indexOf(importer) + 1);
  const imported = folderOf(path.resolve(path.dirname(file), specifier));
  if (allowed.includes(imported)) {
    return undefined;
  }
  return `src/${importer} may import only from these folders of src: ${allowed.join(', ')}.`;
}

export const importRule = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    function check(node) {
      const message = problemWith(context.filename, String(node.value));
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

// The library's types. Each file is declared by itself, which takes a second where tsc takes twenty.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { distFolder, root } from './paths';

export function writeDeclarations(): void {
  const folder = path.join(distFolder, 'types');
  rmSync(folder, { recursive: true, force: true });
  // A set's loop also visits what is added on the way.
  const modules = new Set([path.join('library', 'index')]);
  for (const name of modules) {
    const declared = declare(path.join(root, 'src', `${name}.ts`));
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, `${name}.d.ts`), declared);
    for (const { fileName } of ts.preProcessFile(declared).importedFiles) {
      modules.add(path.join(path.dirname(name), fileName));
    }
  }
}

function declare(fileName: string): string {
  const { outputText, diagnostics = [] } = ts.transpileDeclaration(readFileSync(fileName, 'utf8'), {
    fileName,
    compilerOptions: { strict: true, target: ts.ScriptTarget.ES2022 },
  });
  if (diagnostics.length > 0) {
    throw new Error(
      `${fileName}: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText, ' ')}`,
    );
  }
  return outputText;
}

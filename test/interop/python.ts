// Runs the real tools. Each has a virtual environment of its own, made on first use from the pinned
// packages in tools/NAME.txt.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { findOnPath, isWindows } from '../../scripts/lib/paths';
import { run } from '../../scripts/lib/process';
import { installOnce } from '../../scripts/lib/tools';
import { digestOf } from '../../src/util/digest';

type Tool =
  | 'datasette'
  | 'neleval'
  | 'er-evaluation'
  | 'bioc'
  | 'kazu'
  | 'rdflib'
  | 'workbooks'
  | 'spacy'
  | 'seqeval'
  | 'cassis';

/** The pinned NumPy has wheels for these. */
const PYTHONS = ['3.13', '3.12', '3.11', '3.10'];
/** neleval comes as source, and pip would build it with whichever setuptools is the latest. */
const BUILD_TOOL = 'setuptools==80.9.0';

const environments = new Map<Tool, string>();
let base: { program: string; version: string } | undefined;

function versionOf(program: string): string {
  const script = 'import platform; print(platform.python_version())';
  return spawnSync(program, ['-c', script], { encoding: 'utf8' }).stdout?.trim() ?? '';
}

function findPython() {
  const { REFERENT_PYTHON: named } = process.env;
  const names = ['python3', 'python', ...PYTHONS.map((version) => `python${version}`)];
  for (const program of named ? [named] : names.flatMap((name) => findOnPath(name) ?? [])) {
    const version = versionOf(program);
    if (PYTHONS.some((supported) => version.startsWith(`${supported}.`))) {
      return { program, version };
    }
  }
  const range = `${PYTHONS.at(-1)} to ${PYTHONS[0]}`;
  throw new Error(`The other tools need Python ${range}, on the PATH or in REFERENT_PYTHON.`);
}

export const pythonIn = (folder: string) =>
  path.join(folder, isWindows ? 'Scripts' : 'bin', 'python');

/** The folder of an environment with the packages that a file pins. */
export function installPinned(pins: string): string {
  const { program, version } = (base ??= findPython());
  const digest = digestOf([program, version, BUILD_TOOL, readFileSync(pins, 'utf8')].join(), 8);
  return installOnce(`python-${path.parse(pins).name}-${digest}`, (folder) => {
    run(program, ['-m', 'venv', folder]);
    const pip = ['-m', 'pip', 'install', '--quiet', '--no-deps', '--no-compile'];
    run(pythonIn(folder), [...pip, BUILD_TOOL]);
    run(pythonIn(folder), [...pip, '--no-build-isolation', '--requirement', pins]);
  });
}

/** The path of a Python that can import `tool`. */
export function pythonOf(tool: Tool): string {
  if (!environments.has(tool)) {
    environments.set(tool, installPinned(path.join(__dirname, 'tools', `${tool}.txt`)));
  }
  return pythonIn(environments.get(tool));
}

/** Runs a script of tools/ where `tool` can be imported, and gives what it prints. */
export function runPython(tool: Tool, script: string, args: string[] = [], cwd?: string): string {
  const { status, stdout, stderr, error } = spawnSync(
    pythonOf(tool),
    // Isolated from the user's packages and settings, and in UTF-8 on every system.
    ['-I', '-X', 'utf8', path.join(__dirname, 'tools', script), ...args],
    { cwd, encoding: 'utf8', maxBuffer: Infinity },
  );
  if (status !== 0) {
    throw new Error(`${script} ${args.join(' ')} failed: ${error?.message ?? stderr}`);
  }
  return stdout;
}

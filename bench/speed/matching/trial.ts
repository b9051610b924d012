// One contestant's turn, in a process of its own: node --expose-gc trial.cjs NAME INPUT_FILE
import { readFileSync } from 'node:fs';
import { AhoCorasick as Monyone } from '@monyone/aho-corasick/fast';
import Modern from 'modern-ahocorasick';
import { KnowledgeBase } from '../../../src/kb/knowledgeBase';
import { keyCount } from '../../../src/kb/packed';
import type { Sense } from '../../../src/kb/sense';
import { SenseTable } from '../../../src/kb/senseTable';
import { NumberReader, TextReader } from '../../../src/kb/stored';
import { WordLists } from '../../../src/kb/wordLists';
import { buildAutomaton } from '../../../src/match/automaton';
import { Matcher } from '../../../src/match/matcher';
import {
  compileVocabulary,
  type CompiledVocabulary,
} from '../../../src/workspace/vocabulary/vocabulary';
import { keyOf } from '../../../src/text/words';

export interface TrialInput {
  knowledgeBase: string;
  /** In lower case, for the peers. */
  labels: string[];
  texts: string[];
  fuzzy?: number;
}

export interface Scan {
  scanSeconds: number;
  hits: number;
}

/** The second of two scans, by which time V8 has compiled the code. */
export interface WarmScan extends Scan {
  firstScanSeconds: number;
}

export interface Build {
  buildSeconds: number;
  buildBytes: number;
}

export type Contestant = keyof typeof TRIALS;

function bytesHeld(): number {
  // Twice, as buffers are freed after the collection that finds them dead.
  global.gc?.();
  global.gc?.();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

function timeBuild<Built>(build: () => Built): [Built, Build] {
  const before = bytesHeld();
  const start = performance.now();
  const built = build();
  const buildSeconds = (performance.now() - start) / 1000;
  return [built, { buildSeconds, buildBytes: bytesHeld() - before }];
}

type Find = (text: string) => unknown[];

/** V8 goes on sweeping in other threads after a collection, and that is no work of the scan. */
const SWEEPING_MS = 100;

function timeScan(texts: string[], find: Find): Scan {
  global.gc?.();
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, SWEEPING_MS);
  const start = performance.now();
  const hits = texts.reduce((sum, text) => sum + find(text).length, 0);
  return { scanSeconds: (performance.now() - start) / 1000, hits };
}

function timeTwoScans(texts: string[], first: Find, second = first): WarmScan {
  const firstScanSeconds = timeScan(texts, first).scanSeconds;
  return { ...timeScan(texts, second), firstScanSeconds };
}

function lowerCased(texts: string[]): string[] {
  return texts.map((text) => text.toLowerCase());
}

function compile({ knowledgeBase }: TrialInput) {
  const silent = { report: () => undefined, progress: () => undefined };
  return compileVocabulary({ knowledgeBases: [{ path: knowledgeBase }] }, silent);
}

/** Each call makes a new matcher, which remembers nothing yet. */
function ourFind({ knowledgeBase, automaton }: CompiledVocabulary, fuzzy?: number): Find {
  const matcher = new Matcher(new KnowledgeBase(knowledgeBase), automaton, { fuzzy });
  return (text) => matcher.match(text, { start: 0, end: text.length });
}

/** With the variants that curation adds, and no longer sorted by key. */
async function allSenses(input: TrialInput): Promise<Sense[]> {
  const knowledgeBase = new KnowledgeBase((await compile(input)).knowledgeBase);
  const length = keyCount(knowledgeBase.compiled.labels.keys);
  const senses = Array.from({ length }, (_, key) => knowledgeBase.sensesOf(key));
  return senses.flat().sort((a, b) => a.concept - b.concept);
}

const TRIALS = {
  async scan(input: TrialInput): Promise<Scan> {
    return timeScan(input.texts, ourFind(await compile(input), input.fuzzy));
  },

  async scanTwice(input: TrialInput): Promise<WarmScan> {
    const vocabulary = await compile(input);
    return timeTwoScans(input.texts, ourFind(vocabulary), ourFind(vocabulary));
  },

  async build(input: TrialInput): Promise<Build> {
    const senses = await allSenses(input);
    const [{ labels }, build] = timeBuild(() => {
      const table = new SenseTable();
      senses.forEach((sense) => table.add(table.addKey(keyOf(sense.text)), sense));
      const { labels } = table.finish();
      return { labels, automaton: buildAutomaton(new WordLists(new TextReader(labels.keys))) };
    });
    // This also keeps the input alive, which would otherwise pass for memory saved.
    if (new NumberReader(labels.starts).at(keyCount(labels.keys)) !== senses.length) {
      throw new Error('The index lacks some labels.');
    }
    return build;
  },

  '@monyone/aho-corasick/fast'({ labels, texts }: TrialInput): WarmScan {
    const peer = new Monyone(labels);
    return timeTwoScans(lowerCased(texts), (text) => peer.matchInText(text));
  },

  'modern-ahocorasick'({ labels, texts }: TrialInput): WarmScan & Build {
    const [peer, build] = timeBuild(() => new Modern(labels));
    return { ...build, ...timeTwoScans(lowerCased(texts), (text) => peer.search(text)) };
  },
};

const [name, file] = process.argv.slice(2);
const input = JSON.parse(readFileSync(file, 'utf8')) as TrialInput;
void Promise.resolve(TRIALS[name as Contestant](input)).then((result) =>
  console.log(JSON.stringify(result)),
);

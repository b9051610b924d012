// The extension's copy of a finished evaluation, and what it sends the page. `Receiver` is the other end.
import type { Evaluation } from '../evaluate/report';
import type { SplitJson } from '../io/splitJson';
import { inSlices, type Steps } from '../util/slices';
import { digestsOf, joinValue, type Part, type Parts, type SplitValue } from '../util/splitValue';
import type { Finished, HostMessage, Results, Revision } from './protocol';
import { revised } from './revisions';

/** The page takes in a message of about this many characters in a few milliseconds. */
const MESSAGE_LENGTH = 300_000;

/** A report from a job, ready to be shown. */
export interface ParsedReport {
  split: SplitValue<Evaluation>;
  parts: Parts;
  evaluation: Evaluation;
}

/** Parses a job's parts without blocking the editor. `known` has those that the job left out. */
export async function parseReport(
  { split, parts: fresh }: SplitJson<Evaluation>,
  known: Parts = new Map(),
): Promise<ParsedReport> {
  const parts = new Map(digestsOf(split).map((digest) => [digest, known.get(digest) ?? []]));
  function* parse(): Steps<void> {
    for (const { digest, json } of fresh) {
      parts.set(digest, JSON.parse(json) as unknown[]);
      yield;
    }
  }
  await inSlices(parse());
  return { split, parts, evaluation: joinValue(split, parts) };
}

export class Sender {
  /** With all revisions applied. */
  finished?: Finished;
  parts: Parts = new Map();
  private results?: Results;

  constructor(private readonly post: (message: HostMessage) => void) {}

  show(
    finished: Results['finished'],
    { split, parts, evaluation }: ParsedReport,
    revisions: Revision[] = [],
  ): void {
    this.parts = parts;
    this.results = { finished, evaluation: split, revisions: [...revisions] };
    this.finished = revisions.reduce(revised, { ...finished, evaluation });
    this.postResults();
  }

  clear(): void {
    this.finished = this.results = undefined;
    this.parts = new Map();
  }

  revise(revision: Revision): void {
    this.post({ type: 'revision', revision });
    this.results?.revisions.push(revision);
    this.finished &&= revised(this.finished, revision);
  }

  postResults(): void {
    if (this.results) {
      this.post({ type: 'results', results: this.results });
    }
  }

  /** Always answers, since the page waits. A part is gone only if newer results are on their way. */
  postParts(digests: string[]): void {
    const parts: Part[] = [];
    let length = 0;
    for (const digest of digests.filter((one) => this.parts.has(one))) {
      if (length < MESSAGE_LENGTH) {
        const json = JSON.stringify(this.parts.get(digest));
        parts.push({ digest, json });
        length += json.length;
      }
    }
    this.post({ type: 'parts', parts });
  }
}

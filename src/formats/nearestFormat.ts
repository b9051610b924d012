// Tells the user which format an unknown file comes nearest to, and what it lacks.
import type { Input } from '../io/input';
import { firstLines } from './format';
import { examine } from './modelOutput/detect';
import { SIDECAR_SUFFIX } from './sidecar';
import { structureOf } from './structure';

/** The first pattern that most of a file's first lines match names the nearest format. */
const LINE_SHAPES: [RegExp, string][] = [
  [
    /^[TNARE#]\d+\s/,
    'brat, whose lines have tabs around the class and offsets: T1⇥Disease 0 4⇥Gout',
  ],
  [
    /^\S+\|\w+\||^\S+( +\d+){2} /,
    'PubTator, which has ID|t|title and ID|a|abstract, then mentions with tabs between id, start, end, words and class',
  ],
  [
    /^(O|[BI]-\S+)( (O|[BI]-\S+))*\s*$/,
    'CoNLL, but it lacks the tokens; write each token and its tag on a line',
  ],
  [
    /^\S+([ \t]+\S+){1,3}(?<![.!?,])\s*$/,
    'CoNLL, but it lacks a column of tags such as O and B-LOC',
  ],
];

/** Returns why a file that should hold annotations is not read. */
export function whyUnknown(input: Input): string {
  return `this is not in a known annotation format. ${nearestTo(input)}`;
}

function nearestTo({ name, head, side, isSheet }: Input): string {
  const structure = isSheet ? 'a table' : structureOf(name, head);
  if (structure === 'JSON' || /^\s*```/.test(head)) {
    const { lack = 'it lacks a list of mentions under a key such as "entities"' } = examine(
      name,
      head,
      side ?? 'system',
    );
    return `The nearest is a model's JSON, but ${lack}`;
  }
  if (structure === 'XML') {
    const root = /<(?![?!])([^\s>/]+)/.exec(head)?.[1];
    return `The nearest is BioC XML, but its root is <${root}>, and it lacks a <collection> of <document>s`;
  }
  const lines = firstLines(head);
  const shape = LINE_SHAPES.find(([pattern]) => {
    return (
      lines.length > 1 &&
      lines.filter((line) => pattern.test(line.slice(0, 500))).length > lines.length / 2
    );
  });
  if (structure === 'a table' && (!shape || shape === LINE_SHAPES.at(-1))) {
    return 'The nearest is a table of mentions, but no columns of offsets are found; head them "start" and "end"';
  }
  return shape
    ? `The nearest is ${shape[1]}`
    : `It looks like a plain text, but it has no ${SIDECAR_SUFFIX} file beside it; annotate it first`;
}

// Label Studio writes one result for each control of a region (span), such as labels, a choice or a
// text area. This module merges them.
import * as v from 'valibot';
import type { Attributes, Link } from '../../model/mention';
import { groupBy } from '../../util/collections';
import type { Input } from '../../io/input';
import { checkShape } from '../../io/json';
import type { Span } from '../../text/span';
import { attributesFrom } from '../attributeFields';
import { firstName, isObject, listOf, omit, wholeNumber, type Fields } from '../common/fields';
import {
  classAndLink,
  isIdLabel,
  isLinkName,
  linkInFields,
  linkOfIds,
  snakeCase,
} from '../common/linkFields';
import { looksLikeId } from '../common/toolExports';
import { isRegion, type Submission } from './tasks';

export interface Region {
  span: Span;
  /** The name of the text that contains the region. */
  target: string;
  quoted?: string;
  className?: string;
  link?: Link;
  attributes?: Attributes;
  note?: string;
  score?: number;
  extras: Fields;
  line: number;
}

/** Projects name their own controls, so a control's purpose is guessed from its name and values. */
const ID_CONTROL = /(^|_)(ids?|ur[il])$/;
const NOTE_CONTROL = /note|comment|remark/;

/** The keys of a result's value that Label Studio itself writes. */
const VALUE_KEYS = [
  'start',
  'end',
  'text',
  'labels',
  'taxonomy',
  'choices',
  'number',
  'rating',
  'datetime',
  'score',
];

const resultSchema = v.looseObject({
  from_name: v.nullish(v.string(), ''),
  to_name: v.nullish(v.string(), ''),
  value: v.looseObject({ start: wholeNumber, end: wholeNumber }),
});

type Result = v.InferOutput<typeof resultSchema> & { line: number };

/** One value that was chosen or typed for a region. */
interface Entry {
  control: string;
  kind: 'label' | 'taxonomy' | 'choice' | 'text';
  value: string;
}

/**
 * Reads a submission's regions. `others` are the results without a span: relations and whole-text
 * choices.
 */
export function readRegions(
  submission: Submission,
  input: Input,
): { regions: Region[]; others: unknown[] } {
  const results: Result[] = [];
  const others: unknown[] = [];
  for (const { value: result, line } of submission.results) {
    if (!isObject(result) || !isRegion(result.value)) {
      others.push(result);
      continue;
    }
    const checked = checkShape(resultSchema, result);
    if ('startOffset' in result.value) {
      input.skip(line, 'this span is in HTML or a dialogue; only spans in plain text are read');
    } else if (checked.fault === undefined) {
      results.push({ ...checked.value, line });
    } else {
      input.skip(line, checked.fault);
    }
  }
  return { regions: groupResults(results).map((group) => toRegion(group, input)), others };
}

/**
 * Groups results into regions by id and span. A second value from the same control starts a new
 * region.
 */
function groupResults(results: Result[]): Result[][] {
  const uses = new Map<string, number>();
  const groups = groupBy(results, ({ id, from_name, to_name, value }) => {
    const place = JSON.stringify([id, to_name, value.start, value.end]);
    const use = (uses.get(place + from_name) ?? 0) + 1;
    uses.set(place + from_name, use);
    return place + use;
  });
  return [...groups.values()];
}

function toRegion(results: Result[], input: Input): Region {
  const [{ id, to_name: target, value, score, origin, line }] = results;
  const entries = results.flatMap(entriesOf);
  const classEntry =
    entries.find(({ kind, value }) => kind === 'label' && !isIdLabel(value)) ??
    entries.find(({ kind }) => kind === 'label') ??
    entries.find((entry) => entry.kind === 'taxonomy' && idIn(entry) === undefined);
  const rest = entries.filter((entry) => entry !== classEntry);
  const ids = [...new Set(rest.flatMap((entry) => idIn(entry) ?? []))];
  const others = rest.filter((entry) => idIn(entry) === undefined);
  const notes = others.filter(({ kind }) => kind === 'text').map((entry) => entry.value);
  const notice = (message: string) => input.warnOnce(line, message);
  const link = linkOfIds(ids) ?? linkInFields(omit(value, ...VALUE_KEYS), input, line);
  return {
    span: { start: value.start, end: value.end },
    target,
    quoted: firstName(...results.map((result) => result.value.text)),
    ...classAndLink(classEntry?.value, link, notice),
    attributes: attributesOf(others.filter(({ kind }) => kind !== 'text')),
    note: notes.join('\n') || undefined,
    score: [score, value.score].find((each) => typeof each === 'number'),
    extras: { id, origin },
    line,
  };
}

/** Each control is an attribute. Several choices in one control are joined by "|". */
function attributesOf(choices: Entry[]): Attributes | undefined {
  const byControl = groupBy(choices, ({ control, kind }) => control || kind);
  return attributesFrom(
    Array.from(byControl, ([name, own]) => [name, own.map(({ value }) => value).join('|')]),
  );
}

function entriesOf({ from_name: control, value, meta }: Result): Entry[] {
  const entries = (kind: Entry['kind'], values: unknown[], name = control) =>
    values.flatMap((each) => {
      const words = firstName(each)?.trim();
      return words ? [{ control: name, kind, value: words }] : [];
    });
  const leaves = listOf(value.taxonomy).map((path) => listOf(path).at(-1));
  return [
    ...entries('label', [value.labels].flat()),
    ...entries('taxonomy', leaves),
    ...entries('choice', [...listOf(value.choices), value.number, value.rating, value.datetime]),
    ...entries('text', listOf(value.text)),
    // Every result of a region repeats what was typed into its Meta field.
    ...entries('text', isObject(meta) && 'labels' in value ? listOf(meta.text) : [], 'meta'),
  ];
}

/** Extracts the id from a value such as "Q90", "Q90: Paris" or "Paris (Q90)". */
function idIn({ control, kind, value }: Entry): string | undefined {
  const name = snakeCase(control);
  if (NOTE_CONTROL.test(name)) {
    return undefined;
  }
  const isForLinks = isLinkName(name) || ID_CONTROL.test(name);
  const first = /^(\S+?)(:\s|\s[-–|(])/.exec(value)?.[1];
  const last = /\s[([]([^\s()[\]]+)[)\]]$/.exec(value)?.[1];
  const shown = kind !== 'text' || isForLinks ? [first, last] : [];
  const id = [value, ...shown].find((each) => each !== undefined && looksLikeId(each));
  return id ?? (isForLinks ? value : undefined);
}

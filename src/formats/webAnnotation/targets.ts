// Parses an annotation's target: a source text, and selectors that pick a span of it.
import type { Span } from '../../text/span';
import { shorten } from '../../util/strings';
import { parseOffsets } from '../columns';
import type { Fields } from '../common/fields';
import { asObject, embeddedText, firstString, idOf, isA, typesOf, valuesOf } from './nodes';

export interface Quote {
  exact: string;
  prefix: string;
  suffix: string;
}

/** Selects a span by position, quote or both, within the previous step or the whole text. */
export interface Step {
  position?: Span;
  quote?: Quote;
}

export interface Source {
  /** Empty if the tool handles only one text, as RecogitoJS does. */
  name: string;
  label?: string;
  text?: string;
}

export interface Target {
  source: Source;
  /** The steps that select a span, or an error message. */
  steps: Step[] | string;
  /** Whether the target is a whole resource that is declared to be text. */
  isWholeText: boolean;
}

/** Returns one list for each mention in the annotation, with a target for each of its spans. */
export function readTargets(target: unknown): Target[][] {
  return valuesOf(target).flatMap((each) => {
    const node = asObject(each);
    if (node.items === undefined) {
      return [[readTarget(node)]];
    }
    const items = readTargets(node.items);
    if (isA(node, 'Composite', 'List')) {
      return items.length > 0 ? [items.flat()] : [];
    }
    return isA(node, 'Choice') ? items.slice(0, 1) : items;
  });
}

function readTarget(node: Fields): Target {
  const resource = node.source === undefined ? node : asObject(node.source);
  // A target with selectors has an id of its own, which does not name the text.
  const address = (resource === node && node.selector ? undefined : idOf(resource)) ?? '';
  const fragment = /#(char=\d+,\d+)$/.exec(address);
  const source = {
    name: address.slice(0, fragment?.index),
    label: firstString(resource.label, node.label),
    text: embeddedText(resource),
  };
  const selectors = fragment
    ? [{ type: 'FragmentSelector', value: fragment[1], refinedBy: node.selector }]
    : valuesOf(node.selector);
  if (selectors.length === 0) {
    const isWholeText = source.text !== undefined || isA(resource, 'Text');
    const name = shorten(source.name, 100) || 'its target';
    return { source, steps: `it is about the whole of ${name}`, isWholeText };
  }
  return { source, steps: readSteps(selectors.map(asObject)), isWholeText: false };
}

/** Sibling selectors describe the same span, so unsupported ones can be ignored. */
function readSteps(selectors: Fields[]): Step[] | string {
  const plain = readStep(selectors.filter(({ refinedBy }) => !refinedBy));
  if (typeof plain === 'object') {
    return [plain];
  }
  const refined = selectors.filter(({ refinedBy }) => refinedBy).map(readRefined);
  return refined.find(Array.isArray) ?? plain ?? refined[0] ?? unusable(selectors[0]);
}

function readRefined(selector: Fields): Step[] | string {
  const outer = readStep([selector]);
  const inner = readSteps(valuesOf(selector.refinedBy).map(asObject));
  if (typeof outer === 'string' || typeof inner === 'string') {
    return typeof outer === 'string' ? outer : inner;
  }
  if (outer) {
    return [outer, ...inner];
  }
  // A quote can be found without the element that contains it. Offsets into that element cannot.
  const [{ quote }, ...rest] = inner;
  return quote ? [{ quote }, ...rest] : `${unusable(selector)}, and its offsets count from there`;
}

function unusable(selector: Fields): string {
  const [type] = typesOf(selector);
  return type
    ? `its ${shorten(type)} does not pick a stretch of plain text`
    : 'its selector is not described in the file';
}

function readStep(selectors: Fields[]): Step | string | undefined {
  const position = selectors.map(readPosition).find((each) => each !== undefined);
  const quote = selectors.map(readQuote).find((each) => each !== undefined);
  if (typeof position === 'string') {
    return position;
  }
  return position || quote ? { position, quote } : undefined;
}

function readPosition(selector: Fields): Span | string | undefined {
  if (isA(selector, 'TextPositionSelector')) {
    const [start, end] = [selector.start, selector.end].map((offset) =>
      typeof offset === 'string' ? offset : (JSON.stringify(offset) ?? ''),
    );
    return parseOffsets(start, end);
  }
  const range = /^char=(\d+),(\d+)$/.exec(firstString(selector.value) ?? '');
  return range && isA(selector, 'FragmentSelector') ? parseOffsets(range[1], range[2]) : undefined;
}

function readQuote(selector: Fields): Quote | undefined {
  const exact = isA(selector, 'TextQuoteSelector') ? firstString(selector.exact) : undefined;
  const [prefix, suffix] = [selector.prefix, selector.suffix].map(
    (side) => firstString(side) ?? '',
  );
  return exact === undefined ? undefined : { exact, prefix, suffix };
}

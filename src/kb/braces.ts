import type { Input } from '../io/input';
import type { Checked } from '../io/json';
import { shorten } from '../util/strings';
import type { Concept } from './concept';
import type { SourceSettings } from './settings';

const MAX_EXPANSIONS = 10_000;

/** An open brace group: the expansions of the text before it, and of its finished alternatives. */
interface Group {
  before: string[];
  alternatives: string[];
}

/**
 * Brace expansion: "gr{a,e}y" gives "gray" and "grey". Unlike in a shell, there are no ranges,
 * "a{b}" gives "ab", and an unbalanced brace is an error.
 */
export function expandBraces(label: string): Checked<string[]> {
  const open: Group[] = [];
  let texts = [''];
  for (const [token] of label.matchAll(/\\.?|[{},]|[^\\{},]+/gsu)) {
    const group = open.at(-1);
    if (token === '{') {
      open.push({ before: texts, alternatives: [] });
      texts = [''];
    } else if (group && (token === ',' || token === '}')) {
      group.alternatives.push(...texts);
      if (group.before.length * group.alternatives.length > MAX_EXPANSIONS) {
        return { fault: `it stands for more than ${MAX_EXPANSIONS.toLocaleString('en')} labels` };
      }
      texts = token === ',' ? [''] : close(group);
      open.length -= token === '}' ? 1 : 0;
    } else if (token === '}') {
      return { fault: 'a "}" has no "{"' };
    } else {
      const literal = token.replace(/^\\/, '');
      texts = texts.map((text) => text + literal);
    }
  }
  return open.length > 0 ? { fault: 'a "{" has no "}"' } : { value: texts };
}

function close({ before, alternatives }: Group): string[] {
  return before.flatMap((start) => alternatives.map((end) => start + end));
}

/** Expands the braces in a concept's labels. An invalid label is reported and skipped. */
export function expandLabels(concept: Concept, settings: SourceSettings, input: Input): void {
  const keepsName = (settings.predicates?.name ?? []).length > 0;
  concept.labels = concept.labels.flatMap((label) => {
    const expanded = label.withheld ? { value: [label.text] } : expandBraces(label.text);
    if (expanded.fault !== undefined) {
      const subject = `the label "${shorten(label.text)}" of ${concept.id}`;
      input.skip(undefined, `${subject} is left out: ${expanded.fault}`);
      return [];
    }
    if (label.text === concept.name && !keepsName) {
      concept.name = expanded.value[0];
    }
    return expanded.value.map((text) => ({ ...label, text }));
  });
}

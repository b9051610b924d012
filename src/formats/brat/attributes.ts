// Converts between a mention's attributes and brat's attribute lines.
import type { Attributes, MentionData } from '../../model/mention';
import { groupBy } from '../../util/collections';
import { attributesFrom } from '../attributeFields';
import type { CountLoss } from '../format';
import { isAt } from './codes';
import { formatEntry, parseStatements, type Statement } from './entries';
import { extrasOf, STATUS_TYPE, type LinkPlace } from './extras';
import { BLANKS, onOneLine } from './fragments';
import { eventsByTrigger } from './targets';

/** The value of an attribute that brat writes without one. */
const FLAG = 'true';

/**
 * Gives the mentions their attributes, and returns the statements that did so. A name that a
 * mention has twice stays a line, as does an attribute that another line refers to.
 */
export function applyAttributes(
  mentions: Iterable<MentionData>,
  statements: Statement[],
  linkPlace: LinkPlace | undefined,
): Statement[] {
  const events = eventsByTrigger(statements);
  const referredTo = new Set(statements.flatMap(({ targets }) => targets.map(({ id }) => id)));
  const candidates = statements.filter(
    (each) => each.kind === 'attribute' && each.type !== STATUS_TYPE && !isAt(linkPlace, each),
  );
  const byTarget = groupBy(candidates, ({ targets }) => targets[0].id);
  const applied: Statement[] = [];
  for (const mention of candidates.length > 0 ? mentions : []) {
    const { id = '' } = extrasOf(mention.metadata);
    const own = [id, events.get(id)].flatMap((target) => byTarget.get(target ?? '') ?? []);
    const usable = [...groupBy(own, ({ type }) => type).values()]
      .filter((alike) => alike.length === 1 && !referredTo.has(alike[0].id))
      .flat();
    if (usable.length > 0) {
      setAttributes(mention, usable, events.get(id) ?? id);
      applied.push(...usable);
    }
  }
  return applied;
}

function setAttributes(mention: MentionData, statements: Statement[], usualTarget: string): void {
  const read = attributesFrom(statements.map(({ type, value = FLAG }) => [type, value]));
  mention.attributes = { ...read, ...mention.attributes };
  const attributeLines = statements
    .filter(
      ({ value, tail, targets }) =>
        value === FLAG || tail !== undefined || targets[0].id !== usualTarget,
    )
    .map((each) => formatEntry(each).slice(0, -1));
  if (attributeLines.length > 0) {
    const brat = { ...extrasOf(mention.metadata), attributeLines };
    mention.metadata = { ...mention.metadata, brat };
  }
}

/** Returns the lines of a mention's attributes, without ids. `target` is its event, or else `id`. */
export function attributeRemarks(
  { attributes = {}, metadata }: MentionData,
  { id, target }: { id: string; target: string },
  lose: CountLoss,
) {
  const asRead = parseStatements(extrasOf(metadata).attributeLines?.map(onOneLine)).filter(
    ({ targets }) => [id, target].includes(targets[0].id),
  );
  return Object.entries(inBratSpelling(attributes, lose)).map(([type, value]) => {
    const kept = asRead.find((each) => each.type === type && (each.value ?? FLAG) === value);
    return {
      kind: 'attribute' as const,
      type,
      value: kept?.value ?? (value === FLAG ? undefined : value),
      tail: kept?.tail,
      targets: kept?.targets ?? [{ id: target }],
    };
  });
}

function inBratSpelling(attributes: Attributes, lose: CountLoss): Attributes {
  const entries = Object.entries(attributes).map(([name, value]) => {
    const type = name === STATUS_TYPE ? `${name}_` : name.replace(BLANKS, '_');
    const words = value.replace(BLANKS, ' ').trim() || '_';
    if (type !== name || words !== value) {
      lose('spellings of attributes, in which "_" replaces what brat does not allow');
    }
    return [type, words] as const;
  });
  return Object.fromEntries(entries);
}

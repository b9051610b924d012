// Resolves the references between the lines of an .ann file.
import { addTo } from '../../util/collections';
import type { Statement } from './entries';

/**
 * Returns the statements whose targets all exist, and calls `report` for the others. An equivalence
 * loses only its missing members, as long as two remain.
 */
export function resolving<Item extends Statement>(
  statements: Item[],
  spanIds: ReadonlySet<string>,
  report: (statement: Item, missingId: string) => void,
): Item[] {
  const missing = missingIds(statements, spanIds);
  return statements.flatMap((statement) => {
    const lack = neededIds(statement).find((id) => missing.has(id));
    if (lack === undefined) {
      return [statement];
    }
    report(statement, lack);
    const targets = statement.targets.filter(({ id }) => !missing.has(id));
    return statement.kind === 'equivalence' && targets.length > 1
      ? [{ ...statement, targets }]
      : [];
  });
}

function missingIds(statements: Statement[], spanIds: ReadonlySet<string>): Set<string> {
  const users = new Map<string, string[]>();
  for (const statement of statements) {
    neededIds(statement).forEach((id) => addTo(users, id, statement.id));
  }
  const ids = new Set(statements.map(({ id }) => id));
  const missing = new Set([...users.keys()].filter((id) => !ids.has(id) && !spanIds.has(id)));
  // Iterating a Set also visits added items, so an event about a missing event is missing too.
  for (const id of missing) {
    users.get(id)?.forEach((user) => missing.add(user));
  }
  return missing;
}

/** A STATUS note is about the document, and has its value where others have a target. */
function neededIds({ kind, type, targets }: Statement): string[] {
  return kind === 'note' && type === 'STATUS' ? [] : targets.map(({ id }) => id);
}

/**
 * Maps each trigger to its first event. The event carries the mention's link, note and status,
 * because brat rejects a file in which they refer to the trigger.
 */
export function eventsByTrigger(statements: Statement[]): Map<string, string> {
  const events = statements.filter(({ kind }) => kind === 'event');
  return new Map(events.toReversed().map(({ id, targets }) => [targets[0].id, id]));
}

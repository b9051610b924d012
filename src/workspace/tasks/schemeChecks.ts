// Finds the stored mentions that break a project's scheme.
import { allowedNames, schemeViolations, type Scheme, type SchemeName } from '../../model/scheme';
import { shorten } from '../../util/strings';
import { firstPlacesOf, type TextRange, type TextSummary } from './textSummary';

/** More would slow the Problems view. One renaming usually mends them all. */
const MAX_FINDINGS = 1000;
const MAX_LIST_LENGTH = 200;

export interface SchemeFinding {
  place: TextRange;
  used: SchemeName;
  message: string;
}

export function checkScheme(summaries: readonly TextSummary[], scheme: Scheme): SchemeFinding[] {
  const findings: SchemeFinding[] = [];
  for (const labelling of summaries.flatMap(({ labellings }) => labellings)) {
    for (const used of schemeViolations(labelling, scheme)) {
      const message = describe(used, scheme);
      const places = firstPlacesOf(labelling, MAX_FINDINGS - findings.length);
      findings.push(...places.map((place) => ({ place, used, message })));
    }
  }
  return findings;
}

function describe(used: SchemeName, scheme: Scheme): string {
  const kind = { class: 'a class', attribute: 'an attribute', value: 'a value' }[used.kind];
  const owner = used.kind === 'value' ? `“${used.attribute}”` : 'the scheme';
  const allowed = shorten(allowedNames(used, scheme).join(', '), MAX_LIST_LENGTH);
  return `“${shorten(used.name)}” is not ${kind} of ${owner}, which has: ${allowed}.`;
}

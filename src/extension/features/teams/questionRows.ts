import * as vscode from 'vscode';
import type { Opinion } from '../../../agreement/adjudication';
import { describeOpinion, notesOf, wordsAt } from '../../../agreement/report';
import type { ConceptLookup } from '../../../kb/idRules';
import { linkedIds, type Mention } from '../../../model/mention';
import type { Scheme } from '../../../model/scheme';
import type { OpenDisagreement } from '../../../workspace/tasks/adjudication';
import { extent, type Span } from '../../../text/span';
import { inertLabel } from '../../ui/messages';
import type { KeyRow } from '../../ui/keyPick';
import { inContext } from '../../ui/inContext';

export type Choice =
  | { kind: 'answer'; mentions: Mention[] }
  /** The spans are absent until the user has said which of the competing spans is meant. */
  | { kind: 'search'; spans?: Span[] }
  | { kind: 'amend' }
  /** An answer whose class or attributes are being changed. */
  | { kind: 'draft'; mention: Mention; needsClass?: boolean }
  | { kind: 'move'; by: number };

const CONTEXT_LENGTH = 70;

export function questionRows(
  { merged, disagreement: { places, opinions } }: OpenDisagreement,
  lookup: ConceptLookup | undefined,
  scheme: Scheme | undefined,
): KeyRow<Choice>[] {
  const hasSeveralSpans = places.length > 1;
  const answers = opinions.map((opinion, index): KeyRow<Choice> => {
    return {
      key: String(index + 1),
      label: inertLabel(
        describeOpinion(opinion, hasSeveralSpans ? merged.text : undefined, lookup),
      ),
      description: inertLabel(opinion.annotators.join(', ')),
      detail: inertLabel(detailOf(opinion, lookup)) || undefined,
      value: { kind: 'answer', mentions: opinion.mentions },
    };
  });
  const spans = hasSeveralSpans ? undefined : places[0];
  const search: KeyRow<Choice> = {
    key: 'c',
    label: 'Another concept…',
    value: { kind: 'search', spans },
  };
  const amend: KeyRow<Choice> = {
    key: 't',
    label: 'Another class or attributes…',
    value: { kind: 'amend' },
  };
  return [
    ...answers,
    { label: '', kind: vscode.QuickPickItemKind.Separator },
    { key: 'x', label: 'No mention', value: { kind: 'answer', mentions: [] } },
    ...(scheme?.classesOnly ? [] : [search]),
    ...(scheme && scheme.classes.length + scheme.attributes.length > 0 ? [amend] : []),
    { key: 's', label: 'Skip', value: { kind: 'move', by: 1 } },
    { key: 'b', label: 'Back', value: { kind: 'move', by: -1 } },
  ];
}

/** Gives the first nine rows the digits as their keys. */
export function numbered(rows: KeyRow<Choice>[]): KeyRow<Choice>[] {
  return rows.map((row, index) => (index < 9 ? { ...row, key: String(index + 1) } : row));
}

/** The rows that ask which of the competing spans gets another concept. */
export function placeRows({ merged, disagreement }: OpenDisagreement): KeyRow<Choice>[] {
  const rows = disagreement.places.map((spans, index): KeyRow<Choice> => {
    const label = inertLabel(wordsAt(merged.text, spans));
    return { key: String(index + 1), label, value: { kind: 'search', spans } };
  });
  return [...rows, { key: 'b', label: 'Back', value: { kind: 'move', by: 0 } }];
}

/** Returns the disputed words in context, so that most questions need no look at the editor. */
export function contextOf({ merged: { text }, disagreement }: OpenDisagreement): string {
  const { start } = extent(disagreement.places[0]);
  const end = Math.max(...disagreement.places.map((spans) => extent(spans).end));
  const lengths = { context: CONTEXT_LENGTH, maxWordsLength: 2 * CONTEXT_LENGTH };
  return inertLabel(inContext(text, [{ start, end }], lengths));
}

/** Notes come first, as a long line is cut off. */
function detailOf(opinion: Opinion, lookup: ConceptLookup | undefined): string {
  const ids = opinion.mentions.flatMap(linkedIds);
  const definitions = ids.flatMap((id) => lookup?.find(id)?.definition ?? []);
  return [...notesOf(opinion), ...definitions].join(' · ');
}

// Lets the adjudicator give a class or attributes that no annotator gave, or mix their answers.
import { attributesOf } from '../../../agreement/attributes';
import { describeOpinion } from '../../../agreement/report';
import type { ConceptLookup } from '../../../kb/idRules';
import type { Mention } from '../../../model/mention';
import { nextValue, valueOf, withAttribute, type Scheme } from '../../../model/scheme';
import type { OpenDisagreement } from '../../../workspace/tasks/adjudication';
import type { KeyPick, KeyRow } from '../../ui/keyPick';
import { inertLabel } from '../../ui/messages';
import { contextOf, numbered, type Choice } from './questionRows';

interface Amending {
  pick: KeyPick<Choice>;
  item: OpenDisagreement;
  scheme: Scheme;
  lookup?: ConceptLookup;
}

const BACK: KeyRow<Choice> = { key: 'b', label: 'Back', value: { kind: 'move', by: 0 } };

/** Returns the amended answer, or whatever else the user chose. */
export async function amendAnswer(amending: Amending): Promise<Choice | undefined> {
  const { pick, item, scheme } = amending;
  const ask = (placeholder: string, rows: KeyRow<Choice>[]) =>
    pick.ask(contextOf(item), placeholder, [...rows, BACK]);
  const starts = startingPoints(item);
  let choice =
    starts.length === 1
      ? draft(starts[0])
      : await ask(
          'Which answer do you want to change?',
          numbered(
            starts.map((mention) => ({
              label: describe(amending, mention),
              value: draft(mention),
            })),
          ),
        );
  while (choice?.kind === 'draft') {
    const { mention, needsClass } = choice;
    choice = needsClass
      ? await ask('Which class?', classRows(scheme, mention))
      : await ask(
          'Press a number to change that, and Enter to take the answer',
          draftRows(amending, mention),
        );
  }
  return choice;
}

/** Answers that differ only in class or attributes lead to the same place, so the majority's will do. */
function startingPoints({ disagreement: { kind, opinions } }: OpenDisagreement): Mention[] {
  const mentions = opinions
    .flatMap((opinion) => opinion.mentions)
    .filter(({ status }) => status !== 'NOT_SURE');
  return kind === 'class' || kind === 'attributes' ? mentions.slice(0, 1) : mentions;
}

function draft(mention: Mention): Choice {
  return { kind: 'draft', mention };
}

function describe({ item, scheme, lookup }: Amending, mention: Mention): string {
  const text = item.disagreement.places.length > 1 ? item.merged.text : undefined;
  const opinion = { mentions: [mention], attributes: [attributesOf(mention, scheme)] };
  return inertLabel(describeOpinion(opinion, text, lookup));
}

function draftRows(amending: Amending, mention: Mention): KeyRow<Choice>[] {
  const { classes, attributes } = amending.scheme;
  const ofClass: KeyRow<Choice> = {
    label: inertLabel(`Class: ${mention.className ?? 'none'}`),
    value: { kind: 'draft', mention, needsClass: true },
  };
  const ofAttributes = attributes.map((attribute) => ({
    label: inertLabel(`${attribute.name}: ${valueOf(mention, attribute) ?? 'none'}`),
    description: inertLabel(attribute.help ?? ''),
    value: draft(withAttribute(mention, attribute, nextValue(mention, attribute))),
  }));
  return [
    {
      label: `Take ${describe(amending, mention)}`,
      value: { kind: 'answer', mentions: [mention] },
    },
    ...numbered([...(classes.length > 0 ? [ofClass] : []), ...ofAttributes]),
  ];
}

function classRows({ classes }: Scheme, mention: Mention): KeyRow<Choice>[] {
  return numbered(
    classes.map(({ name, help = '' }) => ({
      label: inertLabel(name),
      description: inertLabel(help),
      value: draft({ ...mention, className: name }),
    })),
  );
}

import type { Case } from '../../../evaluate/causes/types';
import { rankedValues, type LabelScores } from '../../../evaluate/labels';
import { counted } from '../../../util/strings';
import { positionsOf } from '../../filters';
import { formatScore } from '../../wording';
import { useBoard } from '../board';
import { useFirst } from '../hooks';
import { Card, ScoresTable } from './parts';

/** The gold's value and the system's, if they differ. */
type Mismatch = (item: Case) => { gold?: string; system?: string } | undefined;

const classMismatch: Mismatch = ({ gold, system, shifted }) =>
  gold?.className !== undefined && system && !shifted && gold.className !== system.className
    ? { gold: gold.className, system: system.className }
    : undefined;

/** A card for the classes, and one for each attribute. */
export function Labels() {
  const { classes, attributes = {} } = useBoard().system;
  return (
    <>
      {classes && (
        <Label title="Classes of found spans" heading="Class" scores={classes} of={classMismatch} />
      )}
      {Object.entries(attributes).map(([name, scores]) => (
        <Label
          key={name}
          title={`Attribute ${name}`}
          heading="Value"
          scores={scores}
          of={({ wrongAttributes }) => wrongAttributes?.find((wrong) => wrong.name === name)}
        />
      ))}
    </>
  );
}

interface Props {
  title: string;
  heading: string;
  scores: LabelScores;
  of: Mismatch;
}

function Label({ title, heading, scores, of: mismatchOf }: Props) {
  const { cases, showCases } = useBoard();
  const rows = rankedValues(scores).map(([name, score]) => ({ name, ...score }));
  const [shown, more] = useFirst(rows, 6);
  const show = (value: string) =>
    showCases(
      `${title}: only one side says ${value}`,
      positionsOf(cases, (item) => {
        const { gold, system } = mismatchOf(item) ?? {};
        return gold === value || system === value;
      }),
    );
  const mentions = counted(scores.mentions, 'mention');
  return (
    <Card
      title={title}
      hint={`Accuracy ${formatScore(scores.accuracy)}, over the ${mentions} whose span was found.`}
    >
      <ScoresTable label={title} heading={heading} rows={shown} onChoose={show} />
      {more}
    </Card>
  );
}

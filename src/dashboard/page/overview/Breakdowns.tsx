import { useMemo } from 'preact/hooks';
import { groupBy } from '../../../util/collections';
import { formatCount, formatScore, mainMeasureOf, NO_CLASS } from '../../wording';
import { useBoard } from '../board';
import { useFirst } from '../hooks';
import { Card, RankedRow, ScoresTable } from './parts';

export function Breakdown({ of }: { of: 'class' | 'document' }) {
  const { system, showErrors } = useBoard();
  const breakdown = of === 'class' ? system.byType : system.byDocument;
  const { measure } = mainMeasureOf(system);
  const parts = useMemo(
    () =>
      (breakdown?.parts ?? [])
        .map(({ name, measures }) => ({ name: name ?? '', ...measures[measure] }))
        .filter(({ ptp, fp, fn }) => ptp + fp + fn > 0)
        .sort((a, b) => b.fp + b.fn - (a.fp + a.fn)),
    [breakdown, measure],
  );
  const [shown, more] = useFirst(parts, 6);
  if (parts.length < 2 || (of === 'class' && system.isDocumentLevel)) {
    return null;
  }
  return (
    <Card
      title={`${system.classesOnly ? 'Mentions' : 'Links'} by ${of}`}
      hint={`Those with the most wrong and unfound ${system.classesOnly ? 'mentions' : 'links'} come first.`}
    >
      <ScoresTable
        label={`By ${of}`}
        heading={of === 'class' ? 'Class' : 'Document'}
        rows={shown}
        onChoose={(name) => showErrors(of === 'class' ? { className: name } : { documentId: name })}
      />
      {more}
    </Card>
  );
}

/**
 * Shows scores by class. A system without classes gets only recall, because its links would all
 * count as wrong.
 */
export function ByClass() {
  const { cases } = useBoard();
  const hasClasses = cases.some(({ system }) => system?.className !== undefined);
  return hasClasses ? <Breakdown of="class" /> : <RecallByClass />;
}

function RecallByClass() {
  const { cases, showErrors } = useBoard();
  const classes = useMemo(() => {
    const links = cases.filter(({ gold }) => gold?.kind === 'concepts');
    return [...groupBy(links, ({ gold }) => gold?.className ?? '')]
      .map(([name, members]) => ({
        name,
        total: members.length,
        found: members.filter(({ outcome }) => outcome === 'correct link').length,
      }))
      .sort((a, b) => b.total - b.found - (a.total - a.found));
  }, [cases]);
  const [shown, more] = useFirst(classes, 6);
  if (classes.length < 2) {
    return null;
  }
  return (
    <Card title="Link recall by class" hint="The system gives no classes, so these are the gold's.">
      {shown.map(({ name, total, found }) => (
        <RankedRow
          key={name}
          share={found / total}
          figure={formatScore(found / total)}
          onClick={() =>
            showErrors({ className: name, outcomes: ['wrong-link', 'link-as-nil', 'missing'] })
          }
        >
          {name || NO_CLASS}{' '}
          <span class="muted">
            {formatCount(found)} of {formatCount(total)}
          </span>
        </RankedRow>
      ))}
      {more}
    </Card>
  );
}

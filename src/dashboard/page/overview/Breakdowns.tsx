import { useMemo } from 'preact/hooks';
import { RATIO_NAMES } from '../../../evaluate/measures/score';
import { groupBy, sum } from '../../../text/collections';
import { caseTest, positionsOf } from '../../filters';
import { confusionOf, type ClassLabel } from '../../findings';
import { formatCount, formatScore, LINK_MEASURE, NO_CLASS, RATIO_TITLES } from '../../wording';
import { useBoard } from '../board';
import { Card, Meter, useFirst } from '../parts';

export function Breakdown({ of }: { of: 'class' | 'document' }) {
  const { system, showErrors } = useBoard();
  const breakdown = of === 'class' ? system.byType : system.byDocument;
  const parts = useMemo(
    () =>
      (breakdown?.parts ?? [])
        .map(({ name, measures }) => ({ name: name ?? '', ...measures[LINK_MEASURE] }))
        .filter(({ ptp, fp, fn }) => ptp + fp + fn > 0)
        .sort((a, b) => b.fp + b.fn - (a.fp + a.fn)),
    [breakdown],
  );
  const [shown, more] = useFirst(parts, 6);
  if (parts.length < 2) {
    return null;
  }
  return (
    <Card title={`Links by ${of}`} hint="Those with the most wrong and unfound links come first.">
      <table class="parts" aria-label={`By ${of}`}>
        <thead>
          <tr>
            <th scope="col">{of === 'class' ? 'Class' : 'Document'}</th>
            <th scope="col">In gold</th>
            {RATIO_NAMES.map((ratio) => (
              <th key={ratio} scope="col">
                {RATIO_TITLES[ratio]}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {shown.map((part) => (
            <tr
              key={part.name}
              onClick={() =>
                showErrors(of === 'class' ? { className: part.name } : { documentId: part.name })
              }
            >
              <th scope="row">
                <button class="plain">{part.name || NO_CLASS}</button>
              </th>
              <td>{formatCount(part.rtp + part.fn)}</td>
              {RATIO_NAMES.map((ratio) => (
                <td key={ratio}>{formatScore(part[ratio])}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </Card>
  );
}

/** Scores by class count a link without a class as wrong, so a system without classes gets recall alone. */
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
        <button
          key={name}
          class="ranked"
          onClick={() =>
            showErrors({ className: name, outcomes: ['wrong-link', 'link-as-nil', 'missing'] })
          }
        >
          <span>
            {name || NO_CLASS}{' '}
            <span class="muted">
              {formatCount(found)} of {formatCount(total)}
            </span>
          </span>
          <Meter share={found / total} />
          <strong>{formatScore(found / total)}</strong>
        </button>
      ))}
      {more}
    </Card>
  );
}

const titleOf = (label: ClassLabel) => (label === null ? 'no mention' : label || NO_CLASS);

export function Confusion() {
  const { cases, view, showCases } = useBoard();
  const matrix = useMemo(
    () => confusionOf(cases, positionsOf(cases, caseTest(view.filters))),
    [cases, view.filters],
  );
  const cell = (gold: ClassLabel, system: ClassLabel) => matrix.get(gold)?.get(system) ?? [];
  const given = new Set([...matrix.values()].flatMap((row) => [...row.keys()]));
  const sizeOf = (gold: ClassLabel) => sum([...given].map((system) => cell(gold, system).length));
  const classes = [...new Set([...matrix.keys(), ...given])]
    .filter((label) => label !== null)
    .sort((a, b) => sizeOf(b) - sizeOf(a));
  const [shown, more] = useFirst(classes, 8);
  if (![...given].some(Boolean) || ![...matrix.keys()].some(Boolean)) {
    return null;
  }
  const rows = [...shown, null].filter((label) => matrix.has(label));
  const columns = [...shown, null].filter((label) => given.has(label));
  return (
    <Card title="Class confusion" hint="The gold's class in rows, and the system's in columns.">
      <div class="scrolls">
        <table class="confusion" aria-label="Class confusion">
          <thead>
            <tr>
              <th scope="col">Gold</th>
              {columns.map((label, index) => (
                <th key={index} scope="col">
                  {titleOf(label)}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((gold, row) => (
              <tr key={row}>
                <th scope="row">{titleOf(gold)}</th>
                {columns.map((system, column) => {
                  const indexes = cell(gold, system);
                  const label = `Gold ${titleOf(gold)}, system ${titleOf(system)}`;
                  return (
                    <td
                      key={column}
                      class={gold === system ? 'agrees' : undefined}
                      style={{ '--share': indexes.length / sizeOf(gold) }}
                    >
                      {indexes.length > 0 && (
                        <button
                          class="plain"
                          title={label}
                          onClick={() => showCases(label, indexes)}
                        >
                          {formatCount(indexes.length)}
                        </button>
                      )}
                    </td>
                  );
                })}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {more}
    </Card>
  );
}

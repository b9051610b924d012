import { useState } from 'preact/hooks';
import { summaryColumns, type Column } from '../../../evaluate/systemsTable';
import { formatScore, HEADLINES, titleOf } from '../../wording';
import { chooseSystem, useBoard } from '../board';
import { showUnranked } from './Candidates';
import { Card } from './parts';
import { ScoreButton } from './ScoreButton';

/** One table with a row for each system. A heading sorts by its figure. */
export function Systems() {
  const board = useBoard();
  const { evaluation, names, view } = board;
  const { systems } = evaluation;
  const [sortedBy, sortBy] = useState('link F1');
  if (systems.length < 2) {
    return null;
  }
  const columns = summaryColumns(systems);
  const sorting = columns.find(({ title }) => title === sortedBy) ?? columns[0];
  const valueOf = (index: number) => sorting.valueOf(systems[index]) ?? 0;
  const isRanked = systems.some(({ candidates }) => candidates.isRanked);
  const hasCurves = systems.some(({ bestThreshold }) => bestThreshold);
  return (
    <Card
      title="Systems"
      hint={`The highest of each figure is bold. A heading sorts the rows.${isRanked ? ' R@k and MRR count only the spans that each system found.' : ''}`}
      isWide
    >
      <div class="scrolls">
        <table class="figures" aria-label="Systems">
          <thead>
            <tr>
              <th scope="col">System</th>
              {columns.map((column) => (
                <th
                  key={column.title}
                  scope="col"
                  aria-sort={column === sorting ? 'descending' : undefined}
                >
                  <button class="plain" onClick={() => sortBy(column.title)}>
                    {titleOf(column)}
                    {column === sorting && ' ▾'}
                  </button>
                </th>
              ))}
              {hasCurves && <th scope="col">Best threshold</th>}
            </tr>
          </thead>
          <tbody>
            {[...systems.entries()]
              .sort(([a], [b]) => valueOf(b) - valueOf(a))
              .map(([system, { name, bestThreshold: best }]) => (
                <tr key={system} class={system === view.system ? 'current' : undefined}>
                  <th scope="row">
                    <button class="plain" title={name} onClick={() => chooseSystem(board, system)}>
                      {names[system]}
                    </button>
                  </th>
                  {columns.map((column) => (
                    <Figure key={column.title} column={column} system={system} />
                  ))}
                  {hasCurves && (
                    <td title={best && `F1 would be ${formatScore(best.fscore)}`}>
                      {best?.rounded ?? '–'}
                    </td>
                  )}
                </tr>
              ))}
          </tbody>
        </table>
      </div>
    </Card>
  );
}

function Figure({
  column: { valueOf, score, cutoff },
  system,
}: {
  column: Column;
  system: number;
}) {
  const board = useBoard();
  const values = board.evaluation.systems.map((report) => valueOf(report) ?? NaN);
  if (Number.isNaN(values[system])) {
    return <td>–</td>;
  }
  const title = HEADLINES.find(({ measure }) => measure === score?.measure)?.title ?? '';
  return (
    <td class={!values.some((value) => value > values[system]) ? 'highest' : undefined}>
      {score ? (
        <ScoreButton {...score} title={title} system={system} class="plain" />
      ) : (
        <button class="plain" onClick={() => showUnranked(board, cutoff ?? 1, system)}>
          {formatScore(values[system])}
        </button>
      )}
    </td>
  );
}

import { useMemo } from 'preact/hooks';
import { sum } from '../../../util/collections';
import { confusionOf, type ClassLabel } from '../../confusion';
import { caseTest, positionsOf } from '../../filters';
import { formatCount, NO_CLASS } from '../../wording';
import { useBoard } from '../board';
import { useFirst } from '../hooks';
import { Card } from './parts';

const titleOf = (label: ClassLabel) => (label === null ? 'no mention' : label || NO_CLASS);

export function Confusion() {
  const { cases, view } = useBoard();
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
  const bothHaveClasses = [...given].some(Boolean) && [...matrix.keys()].some(Boolean);
  if (!bothHaveClasses) {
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
                {columns.map((system, column) => (
                  <Cell
                    key={column}
                    gold={gold}
                    system={system}
                    indexes={cell(gold, system)}
                    rowSize={sizeOf(gold)}
                  />
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {more}
    </Card>
  );
}

interface CellProps {
  gold: ClassLabel;
  system: ClassLabel;
  indexes: number[];
  rowSize: number;
}

function Cell({ gold, system, indexes, rowSize }: CellProps) {
  const { showCases } = useBoard();
  const label = `Gold ${titleOf(gold)}, system ${titleOf(system)}`;
  return (
    <td
      class={gold === system ? 'agrees' : undefined}
      style={{ '--share': indexes.length / rowSize }}
    >
      {indexes.length > 0 && (
        <button class="plain" title={label} onClick={() => showCases(label, indexes)}>
          {formatCount(indexes.length)}
        </button>
      )}
    </td>
  );
}

import './history.css';
import { useRef, useState } from 'preact/hooks';
import { HISTORY_FILE } from '../../../evaluate/history/keptRun';
import {
  measureColumn,
  measuresOf,
  summaryColumns,
  type Column,
} from '../../../evaluate/systemsTable';
import { describeOptions } from '../../options';
import { describeDifferences, describeScoring, formatTime } from '../../runs';
import { formatScore, titleOf } from '../../wording';
import { chooseSystem, useBoard } from '../board';
import { useFirst } from '../hooks';
import { isOffline, once, send } from '../host';
import { Empty, Page } from '../parts';
import type { RunKey } from '../view';
import { HistoryChart } from './HistoryChart';
import { KeepButton, useRuns, type Run } from './runs';

const FIRST_ROWS = 50;

/** Draws and lists the kept runs, followed by this evaluation's. Any two can be ticked. */
export function HistoryView() {
  const { history, evaluation } = useBoard();
  return (
    <Page name="History">
      {history.faults.length > 0 && (
        <p class="notice error" role="alert">
          <strong>The history could not be read in full.</strong> {evaluation.gold.name}.runs/
          {HISTORY_FILE}, {history.faults.slice(0, 3).join('; ')}
        </p>
      )}
      {history.runs.length > 0 ? (
        <Runs />
      ) : (
        <>
          <div class="controls">{!isOffline && <Keep />}</div>
          <Empty title="No run has been kept">
            Keep a run to follow your system over time. It is stored beside the gold, as with{' '}
            <code>referent evaluate --keep</code>.
          </Empty>
        </>
      )}
    </Page>
  );
}

function Keep() {
  const [note, setNote] = useState('');
  const box = useRef<HTMLDivElement>(null);
  return (
    <div class="controls last" ref={box}>
      <input
        type="text"
        aria-label="Note on this run"
        placeholder="Note on this run"
        value={note}
        onInput={(event) => setNote(event.currentTarget.value)}
        onKeyDown={({ key }) => key === 'Enter' && box.current?.querySelector('button')?.click()}
      />
      <KeepButton note={note} onKeep={() => setNote('')} />
    </div>
  );
}

function Runs() {
  const board = useBoard();
  const { view, change } = board;
  const { current, kept, predecessors } = useRuns();
  const runs = [...kept, ...current];
  const [rows, more] = useFirst([...current, ...kept.toReversed()], FIRST_ROWS);
  const [keys, setKeys] = useState<RunKey[]>([]);
  const ticked = runs.filter(({ key }) => keys.includes(key));
  const tick = ({ key }: Run) =>
    setKeys(keys.includes(key) ? keys.filter((other) => other !== key) : [...keys.slice(-1), key]);
  const compare = () => {
    const [{ key: baseline }, { key }] = ticked;
    const isCurrent = typeof key === 'number';
    const compared = isCurrent ? undefined : key;
    chooseSystem(board, isCurrent ? key : view.system, { tab: 'Compare', baseline, compared });
  };
  const figures = figuresOf(runs);
  const shown = summaryColumns(runs).filter(({ score }) => score?.ratio === 'fscore');
  const charted = figures.find(({ title }) => title === view.charted) ?? shown[0];
  const columns = shown.some(({ title }) => title === charted.title) ? shown : [...shown, charted];
  return (
    <>
      <div class="controls">
        <select
          aria-label="Figure to draw"
          value={charted.title}
          onChange={(event) => change({ charted: event.currentTarget.value })}
        >
          {figures.map((figure) => (
            <option key={figure.title} value={figure.title}>
              {titleOf(figure)}
            </option>
          ))}
        </select>
        <button class="secondary" disabled={ticked.length < 2} onClick={compare}>
          {ticked.length < 2 ? 'Tick Two to Compare' : 'Compare These Two'}
        </button>
        {!isOffline && <Keep />}
      </div>
      <HistoryChart figure={charted} {...{ runs, predecessors, ticked, tick }} />
      <div class="scrolls">
        <table class="history" aria-label="Runs">
          <thead>
            <tr>
              <th scope="col">Run</th>
              <th scope="col" class="prose">
                System
              </th>
              {columns.map((column) => (
                <th key={column.title} scope="col">
                  {titleOf(column)}
                </th>
              ))}
              <th scope="col" class="prose">
                Note and options
              </th>
              <td />
            </tr>
          </thead>
          <tbody>
            {rows.map((run) => (
              <Row
                key={run.key}
                {...{ run, columns, tick }}
                differences={describeDifferences(run, predecessors.get(run))}
                isTicked={ticked.includes(run)}
              />
            ))}
          </tbody>
        </table>
      </div>
      {more}
    </>
  );
}

/** The summary's figures, then F1 of every other measure that a run has. */
function figuresOf(runs: Run[]): Column[] {
  const summary = summaryColumns(runs);
  const measures = new Set(runs.flatMap(measuresOf));
  summary.forEach(({ score }) => measures.delete(score?.measure ?? ''));
  return [...summary, ...Array.from(measures, (measure) => measureColumn(measure, 'fscore'))];
}

interface RowProps {
  run: Run;
  columns: Column[];
  differences: string;
  isTicked: boolean;
  tick: (run: Run) => void;
}

function Row({ run, columns, differences, isTicked, tick }: RowProps) {
  const board = useBoard();
  const { kept, key, title, system } = run;
  const name = kept ? title : 'Now';
  const described = describeScoring(run);
  return (
    <tr>
      <th scope="row">
        <label>
          <input
            type="checkbox"
            aria-label={`${name}, ${system}`}
            checked={isTicked}
            onChange={() => tick(run)}
          />
          {name} <span class="muted">{kept && formatTime(kept.time)}</span>
        </label>
      </th>
      <td class="prose">{system}</td>
      {columns.map((column) => (
        <td key={column.title}>{formatScore(column.valueOf(run) ?? null)}</td>
      ))}
      <td class="prose" title={described}>
        {kept?.note} {described !== describeOptions({}) && <span class="muted">{described}</span>}{' '}
        {differences && <span class="badge warning">{differences}</span>}
      </td>
      <td>
        {kept && !isOffline && (
          <button
            class="link"
            aria-label={`Remove ${title}`}
            onClick={once(() => send({ type: 'removeRun', run: board.run, key: String(key) }))}
          >
            Remove
          </button>
        )}
      </td>
    </tr>
  );
}

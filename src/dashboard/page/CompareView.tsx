import { useMemo } from 'preact/hooks';
import type { Case } from '../../evaluate/causes/types';
import { summaryColumns } from '../../evaluate/systemsTable';
import { isAtGoldLink, type Change, type ChangeKind } from '../changes';
import { caseTest } from '../filters';
import { compareRuns, differencesOf, formatTime, mismatchOf } from '../runs';
import { formatChange, formatCount, formatScore, titleOf } from '../wording';
import { chooseSystem, useBoard } from './board';
import { openCase } from './errors/actions';
import { KeepButton, useCases, useRuns, type Run } from './history/runs';
import { useFirst } from './hooks';
import { isOffline } from './host';
import { AnswerText, ContextLine, Empty, OutcomeLabel, Page, Side, SideAnswer } from './parts';

interface Pair {
  baseline: Run;
  compared: Run;
}

const KINDS: [ChangeKind, string][] = [
  ['fixed', 'fixed'],
  ['broken', 'broken'],
  ['shared', 'wrong in both'],
];

/** They are counted apart. Link F1 ignores NIL mentions, so one total could go against it. */
const SCOPES = [
  { scope: 'links', title: "Of the gold's links" },
  { scope: 'others', title: 'Of extra and NIL mentions' },
] as const;

/** Lists the errors that are fixed, broken or shared between two systems or kept runs. */
export function CompareView() {
  const board = useBoard();
  const { view, change } = board;
  const { current, kept, predecessors } = useRuns();
  const all = [...current, ...kept.toReversed()];
  const compared = kept.find(({ key }) => key === view.compared) ?? current[view.system];
  const others = all.filter((run) => run !== compared);
  const baseline =
    others.find(({ key }) => key === view.baseline) ?? predecessors.get(compared) ?? others.at(0);
  const choose = ({ key }: Run) =>
    typeof key === 'number' ? chooseSystem(board, key) : change({ compared: key });
  return (
    <Page name="Compare">
      <div class="controls runs">
        {baseline && (
          <>
            <RunMenu label="Compare" runs={all} chosen={compared} choose={choose} />
            against
            <RunMenu
              label="Compare against"
              runs={others}
              chosen={baseline}
              choose={({ key }) => change({ baseline: key })}
            />
          </>
        )}
        {!isOffline && (
          <KeepButton
            class="secondary last"
            onKeep={() => change({ compared: undefined, baseline: undefined })}
          />
        )}
      </div>
      {baseline ? (
        <Comparison baseline={baseline} compared={compared} />
      ) : (
        <Empty title="Nothing to compare with yet">
          {isOffline
            ? 'This file holds one system and no kept run.'
            : 'Keep this run, change your system and run again, or evaluate two or more systems at once.'}
        </Empty>
      )}
    </Page>
  );
}

interface RunMenuProps {
  label: string;
  runs: Run[];
  chosen: Run;
  choose: (run: Run) => void;
}

function RunMenu({ label, runs, chosen, choose }: RunMenuProps) {
  return (
    <select
      aria-label={label}
      value={String(chosen.key)}
      onChange={(event) => choose(runs[event.currentTarget.selectedIndex])}
    >
      {runs.map(({ key, title, kept }) => (
        <option key={key} value={String(key)}>
          {kept ? `${title}: ${kept.system}, ${kept.note ?? formatTime(kept.time)}` : title}
        </option>
      ))}
    </select>
  );
}

function Comparison(pair: Pair) {
  const { baseline, compared } = pair;
  const [before, after] = [useCases(baseline), useCases(compared)];
  const differences = differencesOf(baseline, compared);
  const mismatch = mismatchOf(baseline, compared);
  return (
    <>
      {differences.length > 0 && (
        <p class="notice warning" role="note">
          <strong>These runs were not scored alike.</strong>{' '}
          {differences.map(({ sentence }) => sentence).join(' ')} Only answers that differ count as
          fixed or broken.
        </p>
      )}
      <ScoreChanges {...pair} />
      {before && after && !mismatch && <Changes {...pair} before={before} after={after} />}
      {mismatch && <Empty title="Only the scores can be compared">{mismatch}</Empty>}
      {(before === null || after === null) && !mismatch && (
        <Empty title="Only the scores can be compared">
          The answers of {(before === null ? baseline : compared).title} are{' '}
          {isOffline ? 'not in this file.' : 'missing from the folder beside the gold, or damaged.'}
        </Empty>
      )}
    </>
  );
}

function Changes({ baseline, compared, before, after }: Pair & Record<keyof Change, Case[]>) {
  const { view, change, showErrors } = useBoard();
  const all = useMemo(
    () => compareRuns({ ...baseline, cases: before }, { ...compared, cases: after }),
    [baseline, compared, before, after],
  );
  const changes = useMemo(() => {
    const passes = caseTest(view.filters);
    const isShown = (pair: Change) =>
      [pair.before, pair.after].some((item) => item && passes(item));
    const within = (isLink: boolean) => {
      const own = (pairs: Change[]) =>
        pairs.filter((pair) => isAtGoldLink(pair) === isLink && isShown(pair));
      return { fixed: own(all.fixed), broken: own(all.broken), shared: own(all.shared) };
    };
    return { links: within(true), others: within(false) };
  }, [all, view.filters]);
  const filled = SCOPES.filter(({ scope }) =>
    KINDS.some(([kind]) => changes[scope][kind].length > 0),
  );
  const scopes = filled.length > 0 ? filled : [SCOPES[0]];
  const chosenScope = (scopes.find(({ scope }) => scope === view.changeScope) ?? scopes[0]).scope;
  const chosen = changes[chosenScope][view.changeKind];
  const [shown, more] = useFirst(chosen, 50);
  const listErrors = () => {
    const ids = chosen.flatMap(({ after }) => after?.id ?? []);
    const relation = view.changeKind === 'broken' ? 'Broken against' : 'Also wrong in';
    showErrors({ drill: { label: `${relation} ${baseline.title}`, ids } });
  };
  return (
    <>
      <div class="changes">
        {scopes.map(({ scope, title }) => (
          <div key={scope}>
            <h3>{title}</h3>
            <div class="tallies" role="group" aria-label={title}>
              {KINDS.map(([kind, name]) => (
                <button
                  key={kind}
                  data-change={kind}
                  aria-pressed={scope === chosenScope && kind === view.changeKind}
                  onClick={() => change({ changeKind: kind, changeScope: scope })}
                >
                  <span class="tally">{formatCount(changes[scope][kind].length)}</span>{' '}
                  <span class="outcome">{name}</span>
                </button>
              ))}
            </div>
          </div>
        ))}
      </div>
      {view.changeKind !== 'fixed' && !compared.kept && chosen.length > 0 && (
        <button class="link more" onClick={listErrors}>
          Review these in Errors
        </button>
      )}
      {chosen.length === 0 && (
        <Empty title="None of this kind">Choose another kind or another run above.</Empty>
      )}
      <ul class="entries">
        {shown.map((pair, index) => (
          <Entry key={index} {...pair} baseline={baseline} compared={compared} />
        ))}
      </ul>
      {more}
    </>
  );
}

function ScoreChanges({ baseline, compared }: Pair) {
  const columns = summaryColumns([baseline, compared]).filter(
    ({ title, score }) => score?.ratio === 'fscore' || title === 'MRR',
  );
  return (
    <p class="differences">
      {columns.map((column) => {
        const [from, to] = [baseline, compared].map(column.valueOf);
        return from === undefined || to === undefined ? null : (
          <span key={column.title}>
            <span class="muted">{titleOf(column)}</span> {formatScore(from)} → {formatScore(to)}{' '}
            <strong>{formatChange(to - from)}</strong>
          </span>
        );
      })}
    </p>
  );
}

function Entry({ before, after, baseline, compared }: Change & Pair) {
  const board = useBoard();
  // A kept run has the words and names of its errors only.
  const item = (after?.gold?.words === '' ? before : (after ?? before)) as Case;
  const { context, gold, documentId } = item;
  const open = () => {
    if (after && !compared.kept) {
      openCase(board, board.cases.indexOf(after));
    } else if (before && typeof baseline.key === 'number') {
      const { cases = [] } = board.evaluation.systems[baseline.key];
      openCase(board, cases.indexOf(before), baseline.key);
    } else {
      board.change({ tab: 'Document', documentId, marked: undefined });
    }
  };
  return (
    <li class="change" data-outcome={after?.outcome ?? 'correct nil'}>
      <div>
        <ContextLine context={context} />
        <Side name="Gold">
          {gold ? (
            <AnswerText answer={gold} showsWords={before?.shifted ?? after?.shifted} />
          ) : (
            <SideAnswer item={item} side="gold" />
          )}
        </Side>
        <Side name={baseline.title}>
          <Verdict item={before} />
        </Side>
        <Side name={compared.title}>
          <Verdict item={after} />
        </Side>
      </div>
      <div class="controls">
        <span class="muted">doc. {documentId}</span>
        <button class="secondary" onClick={open}>
          Open
        </button>
      </div>
    </li>
  );
}

function Verdict({ item }: { item?: Case }) {
  return (
    <>
      {item ? (
        <OutcomeLabel item={item} />
      ) : (
        <span class="outcome" data-outcome="correct nil">
          correct
        </span>
      )}{' '}
      {item ? <SideAnswer item={item} side="system" /> : <AnswerText />}
    </>
  );
}

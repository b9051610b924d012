import { useMemo } from 'preact/hooks';
import type { Case } from '../../evaluate/causes/types';
import {
  compareCases,
  countGoldLinks,
  withinClass,
  type Change,
  type ChangeKind,
} from '../changes';
import { caseTest } from '../filters';
import { describeOptions, haveSameOptions } from '../options';
import type { Finished } from '../protocol';
import { formatChange, formatCount, formatScore, HEADLINES } from '../wording';
import { useBoard, type Board } from './board';
import { openCase } from './errors/actions';
import { useFirst } from './hooks';
import { isOffline, send } from './host';
import { AnswerText, ContextLine, Empty, OutcomeLabel, Page, Side, SideAnswer } from './parts';

interface Baseline {
  key: number | 'kept';
  title: string;
  report: NonNullable<Finished['keptRun']>;
}

const KINDS: [ChangeKind, string][] = [
  ['fixed', 'fixed'],
  ['broken', 'broken'],
  ['shared', 'wrong in both'],
];

function baselinesOf({ evaluation, keptRun, names, view, options }: Board): Baseline[] {
  const others = evaluation.systems
    .map((report, key) => ({ key, title: names[key], report: { ...report, options } }))
    .filter(({ key }) => key !== view.system);
  return keptRun
    ? [{ key: 'kept', title: `Kept: ${keptRun.name}`, report: keptRun }, ...others]
    : others;
}

/** Lists the errors that are fixed, broken or shared relative to another system or a kept run. */
export function CompareView() {
  const board = useBoard();
  const { view, change, names, run } = board;
  const baselines = baselinesOf(board);
  const baseline = baselines.find(({ key }) => key === view.baseline) ?? baselines.at(0);
  const keep = () => {
    send({ type: 'keepRun', run, system: view.system });
    change({ baseline: 'kept' });
  };
  return (
    <Page name="Compare">
      <div class="controls">
        {baseline && (
          <>
            <h2>{names[view.system]} against</h2>
            <select
              aria-label="Compare against"
              value={baselines.indexOf(baseline)}
              onChange={(event) =>
                change({ baseline: baselines[Number(event.currentTarget.value)].key })
              }
            >
              {baselines.map(({ key, title }, index) => (
                <option key={key} value={index}>
                  {title}
                </option>
              ))}
            </select>
          </>
        )}
        {!isOffline && (
          <button
            class="secondary last"
            title="Keep these results, to compare later runs with"
            onClick={keep}
          >
            Keep This Run
          </button>
        )}
      </div>
      {baseline ? (
        <Changes baseline={baseline} />
      ) : (
        <Empty title="Nothing to compare with yet">
          {isOffline
            ? 'This file holds one system. Export an evaluation of two or more to compare them.'
            : 'Keep this run, change your system and run again, or evaluate two or more systems at once.'}
        </Empty>
      )}
    </Page>
  );
}

function Changes({ baseline }: { baseline: Baseline }) {
  const { cases, view, change, showErrors, options } = useBoard();
  const { cases: before, options: earlier } = baseline.report;
  const all = useMemo(
    () =>
      earlier.className === options.className
        ? compareCases(before ?? [], cases)
        : compareCases(
            withinClass(before ?? [], options.className),
            withinClass(cases, earlier.className),
          ),
    [before, cases, earlier.className, options.className],
  );
  const changes = useMemo(() => {
    const passes = caseTest(view.filters);
    const isShown = (pair: Change) =>
      [pair.before, pair.after].some((item) => item && passes(item));
    return {
      fixed: all.fixed.filter(isShown),
      broken: all.broken.filter(isShown),
      shared: all.shared.filter(isShown),
    };
  }, [all, view.filters]);
  const chosen = changes[view.changeKind];
  const [shown, more] = useFirst(chosen, 50);
  const listErrors = () => {
    const ids = chosen.flatMap(({ after }) => after?.id ?? []);
    const relation = view.changeKind === 'broken' ? 'Broken against' : 'Also wrong in';
    showErrors({ drill: { label: `${relation} ${baseline.title}`, ids } });
  };
  return (
    <>
      {haveSameOptions(earlier, options) ? (
        <ScoreChanges baseline={baseline} />
      ) : (
        <p class="notice warning" role="note">
          <strong>The scores cannot be compared.</strong> The kept run has{' '}
          {describeOptions(earlier)}. This one has {describeOptions(options)}. Only answers that
          differ count as fixed or broken.
        </p>
      )}
      <div class="tallies" role="group" aria-label="Changes">
        {KINDS.map(([kind, title]) => (
          <button
            key={kind}
            data-change={kind}
            aria-pressed={kind === view.changeKind}
            onClick={() => change({ changeKind: kind })}
          >
            <span class="tally">{formatCount(changes[kind].length)}</span>{' '}
            <span class="outcome">{title}</span>
          </button>
        ))}
      </div>
      <p class="muted">
        Of the gold's links, {formatCount(countGoldLinks(changes.fixed))} fixed and{' '}
        {formatCount(countGoldLinks(changes.broken))} broken. The others are extra or NIL mentions.
      </p>
      {view.changeKind !== 'fixed' && chosen.length > 0 && (
        <button class="link more" onClick={listErrors}>
          Review these in Errors
        </button>
      )}
      {chosen.length === 0 && (
        <Empty title="None of this kind">Choose another kind or another run above.</Empty>
      )}
      <ul class="entries">
        {shown.map((pair, index) => (
          <Entry key={index} {...pair} baseline={baseline} />
        ))}
      </ul>
      {more}
    </>
  );
}

function ScoreChanges({ baseline }: { baseline: Baseline }) {
  const { system } = useBoard();
  return (
    <p class="differences">
      {HEADLINES.map(({ title, measure }) => {
        const from = baseline.report.measures[measure].fscore;
        const to = system.measures[measure].fscore;
        return (
          <span key={measure}>
            <span class="muted">{title} F1</span> {formatScore(from)} → {formatScore(to)}{' '}
            <strong>{formatChange(to - from)}</strong>
          </span>
        );
      })}
    </p>
  );
}

function Entry({ before, after, baseline }: Change & { baseline: Baseline }) {
  const board = useBoard();
  const item = (after ?? before) as Case;
  const { outcome, context, gold, documentId } = item;
  const open = () => {
    if (after) {
      openCase(board, board.cases.indexOf(after));
    } else if (before && baseline.key !== 'kept') {
      openCase(board, baseline.report.cases?.indexOf(before) ?? 0, baseline.key);
    } else {
      board.change({ tab: 'Document', documentId, marked: undefined });
    }
  };
  return (
    <li class="change" data-outcome={after ? outcome : 'correct nil'}>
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
        <Side name={board.names[board.view.system]}>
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

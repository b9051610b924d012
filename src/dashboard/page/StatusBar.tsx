import { counted } from '../../util/strings';
import type { Activity } from '../protocol';
import { formatChange, formatScore, mainMeasureOf } from '../wording';
import { useBoard } from './board';
import { once, send } from './host';

/** The status bar is at the bottom, so that rows do not move when it appears after a fix. */
export function StatusBar() {
  const { system, previous, evaluation, activity, change, corrections } = useBoard();
  const { corrected } = evaluation;
  const { measure, figure } = mainMeasureOf(system);
  const title = figure.replace(/^./, (first) => first.toUpperCase());
  const now = system.measures[measure].fscore;
  const before = previous?.[system.name]?.[measure].fscore;
  const original = corrected?.original[system.name]?.[measure].fscore;
  return (
    <div class="status" role="status">
      {before !== undefined && (
        <strong>
          {before === now
            ? `${title} stays ${formatScore(now)}`
            : `${title} ${formatScore(before)} → ${formatScore(now)} (${formatChange(now - before)})`}
        </strong>
      )}
      <Undo activity={activity} />
      {activity.message !== undefined && <em>{activity.message}</em>}
      {corrected && (
        <span class="muted">
          The gold has{' '}
          {corrections ? (
            <button class="link" onClick={() => change({ tab: 'Corrections' })}>
              {counted(corrected.count, 'correction')}
            </button>
          ) : (
            counted(corrected.count, 'correction')
          )}
          .{original !== undefined && ` ${title} on the original is ${formatScore(original)}.`}
        </span>
      )}
    </div>
  );
}

export function Undo({ activity: { undoable } }: { activity: Activity }) {
  return undoable === undefined ? null : (
    <span>
      <button class="secondary" onClick={once(() => send({ type: 'undo' }))}>
        Undo
      </button>{' '}
      {undoable}
    </span>
  );
}

import { formatCount } from '../../wording';
import { useBoard } from '../board';
import { isOffline } from '../host';
import { ActionButton } from './ActionButton';
import { review, withReview } from './actions';
import { CauseForm } from './CauseForm';

export interface Editing {
  isEditing: boolean;
  setEditing: (isEditing: boolean) => void;
  showsKeys?: boolean;
}

/** Confirms, changes or withdraws the causes of some cases. */
export function Review({
  indexes,
  isEditing,
  setEditing,
  showsKeys,
}: Editing & { indexes: number[] }) {
  const board = useBoard();
  const suggested = withReview(board, indexes, false);
  const confirmed = withReview(board, indexes, true);
  const all = [...suggested, ...confirmed];
  const cause = board.cases[all[0]]?.cause;
  if (isOffline || !cause) {
    return null;
  }
  if (isEditing) {
    const first = all.length === 1 ? cause : { ...cause, note: undefined };
    return <CauseForm indexes={all} first={first} close={() => setEditing(false)} />;
  }
  return (
    <div class="controls">
      {suggested.length > 0 && (
        <ActionButton
          isPrimary
          shortcut={showsKeys && 'C'}
          onClick={() => review(board, suggested, { kind: 'confirm' })}
        >
          {all.length === 1 ? 'Confirm' : `Confirm ${formatCount(suggested.length)}`}
        </ActionButton>
      )}
      <ActionButton shortcut={showsKeys && 'E'} onClick={() => setEditing(true)}>
        Change Cause…
      </ActionButton>
      {confirmed.length > 0 && (
        <ActionButton
          shortcut={showsKeys && 'W'}
          onClick={() => review(board, confirmed, { kind: 'withdraw' })}
        >
          Withdraw
        </ActionButton>
      )}
    </div>
  );
}

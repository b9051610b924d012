import type { ComponentChildren } from 'preact';
import { useBoard } from '../board';
import { focusList } from './RowList';

interface Props {
  shortcut?: string | false;
  isPrimary?: boolean;
  /** Whether it is out of use while the scores are renewed. */
  waits?: boolean;
  onClick: () => void;
  children: ComponentChildren;
}

/** The button may be gone after its action, so the focus goes back to the list. */
export function ActionButton({ shortcut, isPrimary, waits, onClick, children }: Props) {
  const { activity } = useBoard();
  const act = () => {
    focusList();
    onClick();
  };
  return (
    <button
      class={isPrimary ? 'action' : 'action secondary'}
      disabled={waits && activity.isRefreshing}
      aria-keyshortcuts={shortcut || undefined}
      onClick={act}
    >
      {children}
      {shortcut && <kbd aria-hidden="true">{shortcut}</kbd>}
    </button>
  );
}

import type { ComponentChildren } from 'preact';
import { once } from '../host';
import { focusList } from './RowList';

interface Props {
  shortcut?: string | false;
  isPrimary?: boolean;
  onClick: () => void;
  children: ComponentChildren;
}

/** A button that returns the focus to the error list, because its action may remove the button. */
export function ActionButton({ shortcut, isPrimary, onClick, children }: Props) {
  const act = () => {
    focusList();
    onClick();
  };
  return (
    <button
      class={isPrimary ? 'action' : 'action secondary'}
      aria-keyshortcuts={shortcut || undefined}
      onClick={once(act)}
    >
      {children}
      {shortcut && <kbd aria-hidden="true">{shortcut}</kbd>}
    </button>
  );
}

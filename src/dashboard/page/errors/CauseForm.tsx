import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import {
  CAUSE_CLASSES,
  CAUSES,
  type Cause,
  type CauseClass,
  type CauseName,
} from '../../../evaluate/causes/types';
import { causeKey } from '../../filters';
import { formatCount } from '../../wording';
import { useBoard } from '../board';
import { review } from './actions';

const ALL_CAUSES = (Object.keys(CAUSES) as CauseClass[]).flatMap((causeClass) =>
  Object.entries(CAUSES[causeClass]).map(([name, description]: [string, string]) => ({
    class: causeClass,
    name: name as CauseName,
    description,
  })),
);

interface Props {
  indexes: number[];
  /** The form's initial value. */
  first: Cause;
  close: () => void;
}

export function CauseForm({ indexes, first, close }: Props) {
  const board = useBoard();
  const [key, setKey] = useState(causeKey(first));
  const [note, setNote] = useState(first.note ?? '');
  const menu = useRef<HTMLSelectElement>(null);
  useLayoutEffect(() => {
    // In a short pane, the buttons would otherwise be out of view.
    menu.current?.form?.scrollIntoView({ block: 'nearest' });
    menu.current?.focus();
  }, []);
  const chosen = ALL_CAUSES.find((cause) => causeKey(cause) === key) ?? ALL_CAUSES[0];
  const save = () => {
    const cause = { class: chosen.class, name: chosen.name };
    // When editing several errors, an empty field keeps each error's own note.
    const typed = note.trim() || (indexes.length === 1 ? '' : undefined);
    review(board, indexes, { kind: 'change', cause, note: typed });
    close();
  };
  // A webview's sandbox may refuse to submit a form, so the keys are handled here.
  const onKeyDown = (event: KeyboardEvent) => {
    const isInNote = event.target instanceof HTMLInputElement && !event.isComposing;
    if (event.key === 'Escape') {
      close();
    } else if (event.key === 'Enter' && isInNote) {
      event.preventDefault();
      save();
    }
  };
  return (
    <form aria-label="Change the cause" onKeyDown={onKeyDown}>
      <select
        ref={menu}
        aria-label="New cause"
        value={causeKey(chosen)}
        onChange={(event) => setKey(event.currentTarget.value)}
      >
        <CauseOptions />
      </select>
      <p class="muted">
        {CAUSE_CLASSES[chosen.class].title}: {chosen.description}
      </p>
      <input
        type="text"
        aria-label="Note"
        placeholder="Note (optional)"
        value={note}
        onInput={(event) => setNote(event.currentTarget.value)}
      />
      <div class="controls">
        <button type="button" onClick={save}>
          {indexes.length === 1 ? 'Save' : `Save for ${formatCount(indexes.length)}`}
        </button>
        <button type="button" class="secondary" onClick={close}>
          Cancel
        </button>
      </div>
    </form>
  );
}

function CauseOptions() {
  return (
    <>
      {Object.entries(CAUSE_CLASSES).map(([causeClass, { title }]) => (
        <optgroup key={causeClass} label={title}>
          {ALL_CAUSES.filter((cause) => cause.class === causeClass).map((cause) => (
            <option key={cause.name} value={causeKey(cause)}>
              {cause.name}
            </option>
          ))}
        </optgroup>
      ))}
    </>
  );
}

import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { countCauses } from '../../../evaluate/causes/counts';
import {
  CAUSE_CLASSES,
  CAUSES,
  ELEVANT_CATEGORIES,
  type Cause,
  type CauseClass,
  type CauseName,
} from '../../../evaluate/causes/types';
import { FIX_KINDS, FIXES } from '../../../evaluate/fixes';
import { counted } from '../../../text/strings';
import { causeKey } from '../../filters';
import { gainOf } from '../../findings';
import type { Group } from '../../groups';
import { describeCause, formatChange, formatCount, LINK_MEASURE } from '../../wording';
import { useBoard } from '../board';
import { isOffline } from '../host';
import { AnswerText, OutcomeLabel, Side } from '../parts';
import {
  confirmCauses,
  fix,
  fixesOf,
  openCase,
  openSource,
  review,
  showInDocument,
  withReview,
} from './actions';
import { focusList } from './RowList';

interface Editing {
  isEditing: boolean;
  setEditing: (isEditing: boolean) => void;
  showsKeys?: boolean;
}

export function CaseDetails({ index, ...editing }: Editing & { index: number }) {
  const board = useBoard();
  const item = board.cases[index];
  const { context, gold, system, shifted, cause, confidence, elevant = [] } = item;
  const fixes = fixesOf(board, index);
  return (
    <>
      <section data-outcome={item.outcome}>
        <h2>
          <OutcomeLabel item={item} /> <span class="muted">in document {item.documentId}</span>
        </h2>
        <p class="passage">
          {context.before}
          <mark>{context.mention}</mark>
          {context.after}
        </p>
        <Side name="Gold">
          <AnswerText answer={gold} showsWords={shifted} />
        </Side>
        <Side name="System">
          <AnswerText answer={system} showsWords={shifted} />
          {confidence !== undefined && (
            <span class="muted"> · score {Number(confidence.toPrecision(3))}</span>
          )}
        </Side>
        <div class="controls">
          {!isOffline && (
            <button class="link" onClick={() => openCase(board, index)}>
              Open in Editor
            </button>
          )}
          {!isOffline && item.place && (
            <button class="link" onClick={() => openSource(board, index)}>
              Open Source File
            </button>
          )}
          {board.view.tab !== 'Document' && (
            <button class="link" onClick={() => showInDocument(board, index)}>
              Show in Document
            </button>
          )}
        </div>
      </section>
      {cause && (
        <section>
          <h3>
            {describeCause(cause)}{' '}
            <span class={cause.confirmed ? 'tag' : 'tag suggested'}>
              {cause.confirmed ? 'confirmed' : 'suggested'}
            </span>
          </h3>
          <p>{cause.evidence}</p>
          {cause.note && <blockquote>{cause.note}</blockquote>}
          {cause.author && <p class="muted">Reviewed by {cause.author}</p>}
          {elevant.length > 0 && (
            <p class="muted">
              ELEVANT: {elevant.map((name) => ELEVANT_CATEGORIES[name]).join('; ')}
            </p>
          )}
          <Review indexes={[index]} {...editing} />
        </section>
      )}
      {fixes.length > 0 && (
        <section class="fixes">
          <h3>Fix</h3>
          {fixes.map((kind) => (
            <Action
              key={kind}
              shortcut={editing.showsKeys && `${FIX_KINDS.indexOf(kind) + 1}`}
              waits
              onClick={() => fix(board, index, kind)}
            >
              {FIXES[kind]}
            </Action>
          ))}
        </section>
      )}
    </>
  );
}

export function GroupDetails({ group, ...editing }: Editing & { group: Group }) {
  const { cases, system } = useBoard();
  const members = group.indexes.map((index) => cases[index]);
  const gain = gainOf(members, system.measures[LINK_MEASURE]);
  const documents = new Set(members.map(({ documentId }) => documentId)).size;
  return (
    <>
      <section>
        <h2>{group.label}</h2>
        <p>
          {counted(members.length, 'mention')} in {counted(documents, 'document')}.
          {gain > 0 && ` With all of them right, link F1 would gain ${formatChange(gain)}.`}
        </p>
      </section>
      <section>
        <h3>Causes</h3>
        {countCauses(members).byName.map((cause) => (
          <p key={causeKey(cause)}>
            {describeCause(cause)} <span class="badge">{formatCount(cause.count)}</span>
          </p>
        ))}
        <Review indexes={group.indexes} showsKeys {...editing} />
      </section>
    </>
  );
}

interface ActionProps {
  shortcut?: string | false;
  isPrimary?: boolean;
  /** Whether it is out of use while the scores are renewed. */
  waits?: boolean;
  onClick: () => void;
  children: ComponentChildren;
}

/** The button may be gone after its action, so the focus goes back to the list. */
function Action({ shortcut, isPrimary, waits, onClick, children }: ActionProps) {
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

function Review({ indexes, isEditing, setEditing, showsKeys }: Editing & { indexes: number[] }) {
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
        <Action
          isPrimary
          shortcut={showsKeys && 'C'}
          onClick={() => confirmCauses(board, suggested)}
        >
          {all.length === 1 ? 'Confirm' : `Confirm ${formatCount(suggested.length)}`}
        </Action>
      )}
      <Action shortcut={showsKeys && 'E'} onClick={() => setEditing(true)}>
        Change Cause…
      </Action>
      {confirmed.length > 0 && (
        <Action shortcut={showsKeys && 'W'} onClick={() => review(board, confirmed)}>
          Withdraw
        </Action>
      )}
    </div>
  );
}

const ALL_CAUSES = (Object.keys(CAUSES) as CauseClass[]).flatMap((causeClass) =>
  Object.entries(CAUSES[causeClass]).map(([name, meaning]: [string, string]) => ({
    class: causeClass,
    name: name as CauseName,
    meaning,
  })),
);

function CauseForm({
  indexes,
  first,
  close,
}: {
  indexes: number[];
  first: Cause;
  close: () => void;
}) {
  const board = useBoard();
  const [key, setKey] = useState(causeKey(first));
  const [note, setNote] = useState(first.note ?? '');
  const menu = useRef<HTMLSelectElement>(null);
  useLayoutEffect(() => menu.current?.focus(), []);
  const chosen = ALL_CAUSES.find((cause) => causeKey(cause) === key) ?? ALL_CAUSES[0];
  const save = () => {
    review(board, indexes, chosen, note.trim() || undefined);
    close();
  };
  // A webview's sandbox may refuse to submit a form, so the keys are handled here.
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key === 'Escape') {
      close();
    } else if (
      event.key === 'Enter' &&
      event.target instanceof HTMLInputElement &&
      !event.isComposing
    ) {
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
        {Object.entries(CAUSE_CLASSES).map(([causeClass, { title }]) => (
          <optgroup key={causeClass} label={title}>
            {ALL_CAUSES.filter((cause) => cause.class === causeClass).map((cause) => (
              <option key={cause.name} value={causeKey(cause)}>
                {cause.name}
              </option>
            ))}
          </optgroup>
        ))}
      </select>
      <p class="muted">
        {CAUSE_CLASSES[chosen.class].title}: {chosen.meaning}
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

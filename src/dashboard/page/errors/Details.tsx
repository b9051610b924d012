import { countCauses } from '../../../evaluate/causes/counts';
import { ELEVANT_CATEGORIES } from '../../../evaluate/causes/types';
import { FIX_KINDS, FIXES } from '../../../evaluate/fixes';
import { counted } from '../../../util/strings';
import { causeKey } from '../../filters';
import { gainOf } from '../../gains';
import type { Group } from '../../groups';
import {
  describeCause,
  formatChange,
  formatConfidence,
  formatCount,
  mainMeasureOf,
} from '../../wording';
import { useBoard } from '../board';
import { isOffline } from '../host';
import { OutcomeLabel, Side, SideAnswer } from '../parts';
import { ActionButton } from './ActionButton';
import { fix, fixesOf, openCase, openSource, showInDocument } from './actions';
import { type Editing, Review } from './Review';

export function CaseDetails({ index, ...editing }: Editing & { index: number }) {
  return (
    <>
      <AnswersSection index={index} />
      <CauseSection index={index} {...editing} />
      <FixSection index={index} showsKeys={editing.showsKeys} />
    </>
  );
}

function AnswersSection({ index }: { index: number }) {
  const board = useBoard();
  const item = board.cases[index];
  const { context, confidence, rank } = item;
  return (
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
        <SideAnswer item={item} side="gold" />
      </Side>
      <Side name="System">
        <SideAnswer item={item} side="system" />
        {confidence !== undefined && (
          <span class="muted"> · score {formatConfidence(confidence)}</span>
        )}
        {board.system.candidates.isRanked && rank !== undefined && (
          <span class="muted">
            {' '}
            · the gold's link is {rank === null ? 'no candidate' : `candidate ${rank}`}
          </span>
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
  );
}

function CauseSection({ index, ...editing }: Editing & { index: number }) {
  const { cause, elevant = [] } = useBoard().cases[index];
  if (!cause) {
    return null;
  }
  return (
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
        <p class="muted elevant">
          ELEVANT: {elevant.map((name) => ELEVANT_CATEGORIES[name]).join('; ')}
        </p>
      )}
      <Review indexes={[index]} {...editing} />
    </section>
  );
}

function FixSection({ index, showsKeys }: { index: number; showsKeys?: boolean }) {
  const board = useBoard();
  const fixes = fixesOf(board, index);
  if (fixes.length === 0) {
    return null;
  }
  return (
    <section>
      <h3>Fix</h3>
      {fixes.map((kind) => (
        <ActionButton
          key={kind}
          shortcut={showsKeys && `${FIX_KINDS.indexOf(kind) + 1}`}
          onClick={() => fix(board, index, kind)}
        >
          {FIXES[kind]}
        </ActionButton>
      ))}
    </section>
  );
}

export function GroupDetails({ group, ...editing }: Editing & { group: Group }) {
  const { cases, system } = useBoard();
  const members = group.indexes.map((index) => cases[index]);
  const { measure, figure } = mainMeasureOf(system);
  const gain = gainOf(members, system.measures[measure]);
  const documents = new Set(members.map(({ documentId }) => documentId)).size;
  return (
    <>
      <section>
        <h2>{group.label}</h2>
        <p>
          {counted(members.length, 'mention')} in {counted(documents, 'document')}.
          {gain > 0 && ` With all of them right, ${figure} would gain ${formatChange(gain)}.`}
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

import { useMemo } from 'preact/hooks';
import { indexesAt } from '../../evaluate/caseOrder';
import type { Answer } from '../../evaluate/causes/types';
import { contextOf } from '../../evaluate/context';
import type { Correction, Edit } from '../../evaluate/corrections';
import { Offsets } from '../../text/offsets';
import { counted } from '../../util/strings';
import { listCorrections, type ListedCorrection } from '../correctionList';
import { useBoard } from './board';
import { useFirst } from './hooks';
import { isOffline, once, send } from './host';
import { AnswerText, Concepts, ContextLine, Empty, Page, Side } from './parts';

/** Lists the lines of the gold's corrections file. Each can be withdrawn. */
export function CorrectionsView() {
  const { corrections = [], evaluation } = useBoard();
  const listed = useMemo(() => listCorrections(corrections), [corrections]);
  const [shown, more] = useFirst(listed, 50);
  if (listed.length === 0) {
    return <Empty title="No corrections">The gold is scored as its files have it.</Empty>;
  }
  return (
    <Page name="Corrections">
      <h2>{counted(listed.length, 'correction')}</h2>
      <p class="muted">
        The latest come first. They are stored beside {evaluation.gold.name}, which is unchanged.
      </p>
      <ul class="entries">
        {shown.map((one, place) => (
          // By place, so that the focus stays in the list when a row goes.
          <Entry key={place} listed={one} />
        ))}
      </ul>
      {more}
    </Page>
  );
}

function Entry({ listed: { correction, key, isBuiltOn } }: { listed: ListedCorrection }) {
  const { run } = useBoard();
  return (
    <li>
      <div>
        <Change correction={correction} />
        {correction.note && <Side name="Note">{correction.note}</Side>}
        {isBuiltOn && <p class="muted">A later correction of these words builds on this one.</p>}
      </div>
      <div class="controls">
        <span class="muted">
          {[correction.author, correction.action === 'edit' && `doc. ${correction.document}`]
            .filter(Boolean)
            .join(' · ')}
        </span>
        {!isOffline && (
          <button
            class="secondary"
            disabled={isBuiltOn}
            onClick={once(() => send({ type: 'withdrawCorrection', run, key }))}
          >
            Withdraw
          </button>
        )}
      </div>
    </li>
  );
}

function Change({ correction }: { correction: Correction }) {
  const { evaluation, cases } = useBoard();
  const { texts = {} } = evaluation;
  if (correction.action === 'sameIds') {
    return (
      <Side name="The same">
        {correction.ids.map((id, at) => (
          <span key={at}>
            {at > 0 && ' = '}
            <Concepts concepts={[{ id }]} />
          </span>
        ))}
      </Side>
    );
  }
  const { document, remove, add } = correction;
  // A long text is empty until the full report has come.
  const text = (Object.hasOwn(texts, document) && texts[document]) || undefined;
  const isMoved = remove && add && String(remove.spans) !== String(add.spans);
  const isOnlyRelinked = remove && add && !isMoved && remove.class === add.class;
  const context = contextOfEdit(correction, text);
  // A correction stores no names, but the case that it led to has them.
  const named = indexesAt(cases, { documentId: document, start: context.start }).flatMap(
    (index) => cases[index].gold?.concepts ?? [],
  );
  return (
    <>
      <ContextLine context={context} />
      {remove && !isOnlyRelinked && (
        <Side name={add ? 'Was' : 'Removed'}>
          “{wordsOf(remove)}”
          {remove.class !== undefined && <span class="muted"> · {remove.class}</span>}
        </Side>
      )}
      {add && (
        <Side name={remove ? 'Now' : 'Added'}>
          <AnswerText answer={answerOf(add, named)} showsWords={isMoved} />
          {Object.entries(add.attributes ?? {}).map(
            ([name, value]) => ` · ${name}: ${value ?? 'removed'}`,
          )}
        </Side>
      )}
    </>
  );
}

function wordsOf({ text, spans }: NonNullable<Edit['remove']>): string {
  return text ?? `characters ${spans.map((span) => span.join('–')).join(', ')}`;
}

function answerOf(add: NonNullable<Edit['add']>, named: Answer['concepts']): Answer {
  const { ids = [], class: className } = add;
  const concepts = ids.map((id) => named.find((concept) => concept.id === id) ?? { id });
  const unlinked = add.nil === false ? 'none' : 'nil';
  return {
    kind: ids.length > 0 ? 'concepts' : unlinked,
    concepts,
    className,
    spans: [],
    words: wordsOf(add),
  };
}

function contextOfEdit({ remove, add }: Edit, text: string | undefined) {
  const part = add ?? remove;
  if (text === undefined || !part) {
    return { start: 0, before: '', mention: part ? wordsOf(part) : '', after: '' };
  }
  const offsets = new Offsets(text, 'codePoints');
  return contextOf(
    text,
    part.spans.map(([start, end]) => offsets.fromFile({ start, end })),
  );
}

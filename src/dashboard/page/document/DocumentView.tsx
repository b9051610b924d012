import './document.css';
import { useMemo, useState } from 'preact/hooks';
import type { Case } from '../../../evaluate/causes/types';
import { OUTCOMES } from '../../../evaluate/outcomes';
import { groupBy } from '../../../util/collections';
import { counted } from '../../../util/strings';
import { type Filters, listedCases } from '../../filters';
import { outcomeName } from '../../wording';
import { partsOf } from '../../lines';
import { useBoard } from '../board';
import { CaseDetails } from '../errors/Details';
import { Empty } from '../parts';
import { AlignedText } from './AlignedText';

interface ListedDocument {
  id: string;
  /** The number of this document's cases that the Errors view would list. */
  count: number;
}

export function DocumentView() {
  const { cases, view, evaluation } = useBoard();
  const { texts = {} } = evaluation;
  const [editedId, setEditedId] = useState<string>();
  const documents = useMemo(
    () => listDocuments(cases, Object.keys(texts), view.filters),
    [cases, view.filters, evaluation],
  );
  if (documents.length === 0) {
    return <Empty title="No documents">Evaluate files that hold annotations.</Empty>;
  }

  const wanted = view.filters.documentId ?? view.documentId;
  const shown = documents.find(({ id }) => id === wanted) ?? documents[0];
  const { id } = shown;
  const marked = cases.findIndex((item) => item.id === view.marked && item.documentId === id);
  return (
    <div class="split">
      <div class="split-main">
        <DocumentBar documents={documents} place={documents.indexOf(shown)} />
        <Unlocated documentId={id} />
        {Object.hasOwn(texts, id) ? (
          <Text key={id} documentId={id} text={texts[id]} markedAt={cases[marked]?.context.start} />
        ) : (
          <Empty title="This document has no text">
            Its files give only offsets. Evaluate a gold file that holds the text.
          </Empty>
        )}
      </div>
      <aside class="details" aria-label="Details">
        {marked >= 0 ? (
          <CaseDetails
            key={view.marked}
            index={marked}
            isEditing={editedId === view.marked}
            setEditing={(isEditing) => setEditedId(isEditing ? view.marked : undefined)}
          />
        ) : (
          <Legend />
        )}
      </aside>
    </div>
  );
}

/** A long text is shown in parts, starting with the one that has the chosen mention. */
function Text({
  documentId,
  text,
  markedAt,
}: {
  documentId: string;
  text: string;
  markedAt?: number;
}) {
  const parts = useMemo(() => partsOf(text), [text]);
  const [chosen, choose] = useState(() =>
    Math.max(
      0,
      parts.findIndex(({ end }) => end > (markedAt ?? 0)),
    ),
  );
  const part = parts.at(chosen) ?? parts[0];
  return (
    <>
      {parts.length > 1 && (
        <div class="bar">
          <select
            aria-label="Part of the document"
            value={chosen}
            onChange={(event) => choose(Number(event.currentTarget.value))}
          >
            {parts.map((_, index) => (
              <option key={index} value={index}>
                Part {index + 1} of {parts.length}
              </option>
            ))}
          </select>
        </div>
      )}
      <AlignedText key={part.start} documentId={documentId} text={text} part={part} />
    </>
  );
}

/** Lists the documents, most errors first. */
function listDocuments(cases: Case[], withText: string[], filters: Filters): ListedDocument[] {
  const listed = listedCases(cases, { ...filters, documentId: undefined });
  const errors = groupBy(listed, (index) => cases[index].documentId);
  const ids = new Set([...cases.map(({ documentId }) => documentId), ...withText]);
  return [...ids]
    .map((id) => ({ id, count: errors.get(id)?.length ?? 0 }))
    .sort((a, b) => b.count - a.count);
}

function DocumentBar({ documents, place }: { documents: ListedDocument[]; place: number }) {
  const { view, change, showErrors } = useBoard();
  const { id, count } = documents[place];
  const noun = view.filters.outcomes ? 'mention' : 'error';
  const options = useMemo(
    () =>
      documents.map(({ id, count }) => (
        <option key={id} value={id}>
          {id} · {counted(count, noun)}
        </option>
      )),
    [documents, noun],
  );
  const choose = (documentId: string) => {
    const filters =
      view.filters.documentId === undefined ? view.filters : { ...view.filters, documentId };
    change({ documentId, filters, marked: undefined });
  };
  return (
    <div class="bar">
      <select
        aria-label="Document to show"
        title="The document with the most errors comes first"
        value={id}
        onChange={(event) => choose(event.currentTarget.value)}
      >
        {options}
      </select>
      <button
        class="secondary"
        disabled={place === 0}
        onClick={() => choose(documents[place - 1].id)}
      >
        Previous
      </button>
      <button
        class="secondary"
        disabled={place === documents.length - 1}
        onClick={() => choose(documents[place + 1].id)}
      >
        Next
      </button>
      <button class="link last" onClick={() => showErrors({ ...view.filters, documentId: id })}>
        List {counted(count, noun)}
      </button>
    </div>
  );
}

/** Lists what the system gives for a document that has no place in its text, and so no mark. */
function Unlocated({ documentId }: { documentId: string }) {
  const { cases, view, change } = useBoard();
  const items = cases.filter(
    (item) => item.unlocated && !item.gold && item.documentId === documentId,
  );
  if (items.length === 0) {
    return null;
  }
  return (
    <div class="unlocated" role="group" aria-label="Extra, without a place in the text">
      <span class="muted">Extra, without a place in the text:</span>
      {items.map(({ id, context }) => (
        <button
          key={id}
          class="link"
          aria-pressed={id === view.marked}
          onClick={() => change({ marked: id, documentId })}
        >
          {context.mention}
        </button>
      ))}
    </div>
  );
}

function Legend() {
  const { system } = useBoard();
  return (
    <section class="marks-legend">
      <p>Choose a mark under the text to see both answers and the cause.</p>
      <p class="controls">
        {OUTCOMES.map((outcome) => (
          <span key={outcome} class="outcome" data-outcome={outcome}>
            {outcomeName(outcome, system)}
          </span>
        ))}
      </p>
      <p class="muted">
        A thin line is a right answer. A dashed box is a span that the system lacks, and a filled
        box of that colour is a shifted span.
      </p>
    </section>
  );
}

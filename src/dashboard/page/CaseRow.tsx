import type { Answer, Case } from '../../evaluate/report';
import { OUTCOME_HINTS } from './Outcomes';

export function CaseRow({ item }: { item: Case }) {
  const { outcome, documentId, context, gold, system, overlap } = item;
  return (
    <>
      <span class="outcome" title={OUTCOME_HINTS[outcome]}>
        {outcome}
      </span>
      <span class="document muted" title={`Document ${documentId}`}>
        {documentId}
      </span>
      <div class="context" title={context.before + context.mention + context.after}>
        <span class="before">
          <bdi>{context.before}</bdi>
        </span>
        <mark>{context.mention}</mark>
        <span class="after">{context.after}</span>
      </div>
      <Side name="Gold" answer={gold} overlap={overlap} />
      <Side name="System" answer={system} overlap={overlap} />
    </>
  );
}

interface SideProps {
  name: string;
  answer?: Answer;
  overlap: Case['overlap'];
}

function Side({ name, answer, overlap }: SideProps) {
  const shown = answer ?? overlap?.answer;
  return (
    <div class="side" title={shown?.concepts.map(describeConcept).join('\n')}>
      <span class="side-name muted">{name}</span> {!shown && <em class="muted">no mention</em>}
      {!answer && overlap && <em class="muted">marks “{overlap.mention}” as </em>}
      {shown && <Link answer={shown} />}
      {shown?.className !== undefined && <span class="muted"> · {shown.className}</span>}
    </div>
  );
}

function describeConcept({ id, name }: Answer['concepts'][number]): string {
  return name ? `${name} (${id})` : id;
}

function Link({ answer }: { answer: Answer }) {
  if (answer.kind !== 'concepts') {
    return answer.kind === 'nil' ? <code>NIL</code> : <em>no link</em>;
  }
  return (
    <>
      {answer.concepts.map(({ id, name }, index) => (
        <span key={index}>
          {index > 0 && ' + '}
          {name && `${name} `}
          <code>{id}</code>
        </span>
      ))}
    </>
  );
}

import { collapseSpace } from '../../../util/strings';
import { inertLabel } from '../../ui/messages';
import { showRankedPick } from '../../ui/rankedPick';

interface NameOptions {
  title: string;
  /** What is being named: "class" or "cluster". */
  kind: string;
  /** The names in use, best first, each with a remark. */
  known: { name: string; remark?: string }[];
  /** The new name that is offered before anything is typed. */
  proposed?: string;
  /** The label of a row that chooses no name. */
  none?: string;
}

/** Lets the user choose a name that is in use, or type a new one. */
export async function pickName({
  title,
  kind,
  known,
  proposed = '',
  none,
}: NameOptions): Promise<string | undefined> {
  const rowsFor = (value: string) => {
    const typed = collapseSpace(value);
    const fresh = typed || proposed;
    const rows = known
      .filter(({ name }) => name.toLowerCase().includes(typed.toLowerCase()))
      .map(({ name, remark }) => ({
        name,
        label: inertLabel(name),
        description: remark && inertLabel(remark),
      }));
    const isNew = fresh !== '' && !known.some(({ name }) => name === fresh);
    const newRows = isNew
      ? [{ name: fresh, label: `$(add) ${inertLabel(fresh)}`, description: `new ${kind}` }]
      : [];
    const noneRows = none === undefined || typed !== '' ? [] : [{ name: '', label: none }];
    return typed === '' ? [...newRows, ...rows, ...noneRows] : [...rows, ...newRows];
  };
  const placeholder = `Choose a ${kind}, or type a new one`;
  const row = await showRankedPick({ title: inertLabel(title), placeholder, rowsFor });
  return row?.name;
}

/** Stands in a list of systems for Referent's own linker, run on the gold's texts. */
export const OWN_LINKER = 'referent:linker';
/** The same linker, when it has learnt nothing. */
export const UNTRAINED_LINKER = 'referent:dictionary';

export function isOwnLinker(system: string): boolean {
  return system === OWN_LINKER || system === UNTRAINED_LINKER;
}

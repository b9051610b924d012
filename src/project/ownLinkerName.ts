/** Stands in a list of systems for Referent's own linker, run on the gold's texts. */
export const OWN_LINKER = 'referent:linker';

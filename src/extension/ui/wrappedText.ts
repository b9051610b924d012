/** A language that is plain text with word wrap. VS Code has no such setting for single files. */
export const WRAPPED_TEXT = 'referent-text';

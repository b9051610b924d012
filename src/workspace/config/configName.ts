/** Apart from the code that reads it, which the extension loads only where there is such a file. */
export const CONFIG_FILE = 'referent.json';

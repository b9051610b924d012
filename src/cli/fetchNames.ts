import { CONFIG_FILE } from '../workspace/config/names';
import { describeFetched, fetchNames } from '../workspace/tasks/fetchNames';
import { defineCommand, EXIT, single } from './command';
import { TRUST_OPTION } from './options';
import { print } from './stdout';

export const fetchNamesCommand = defineCommand({
  name: 'fetch-names',
  summary: "Save the names of linked ids from the project's services",
  usage: '[GOLD]... [options]',
  details: `Without GOLD, it reads the project's texts and the gold that ${CONFIG_FILE} names.`,
  options: {
    configFile: single('--kb <FILE>', `the project's ${CONFIG_FILE}; by default in this folder`),
    trust: TRUST_OPTION,
  },

  async run(inputs, { configFile = CONFIG_FILE, trust }, terminal) {
    const { failures, ...fetched } = await fetchNames({ configFile, inputs, trust }, terminal);
    print(`${describeFetched({ ...fetched, failures: [] })}\n`);
    failures.forEach((failure) => terminal.say(`error: ${failure}`));
    return failures.length > 0 ? EXIT.badInput : EXIT.done;
  },
});

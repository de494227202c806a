/** How the help is laid out. Commander's own way takes too much room at 80 columns. */
import type { Argument, HelpConfiguration, Option } from 'commander';

/** A description ends like this if the default is not a fixed value. */
const DEFAULT_IN_WORDS = / \((default: .*)\)$/;

function listChoices(choices: string[]): string {
  return choices.length > 1 ? `${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}` : choices.join('');
}

/** Puts the choices and the default in one pair of brackets: `(text or json; default: text)`. */
function describe({ description, argChoices, defaultValue }: Option | Argument): string {
  const byDefault = defaultValue === undefined ? DEFAULT_IN_WORDS.exec(description)?.[1] : `default: ${defaultValue}`;
  const details = [argChoices && listChoices(argChoices), byDefault].filter((detail) => detail !== undefined);
  const text = description.replace(DEFAULT_IN_WORDS, '');
  return details.length > 0 ? `${text} (${details.join('; ')})` : text;
}

export const HELP_LAYOUT: HelpConfiguration = {
  optionDescription: describe,
  argumentDescription: describe,
  subcommandTerm: (command) => `${command.name()} ${command.usage().replace('[options]', '').trim()}`,
};

import { join } from 'node:path';
import { Command, Option } from 'commander';
import { expect, test } from 'vitest';
import { describeProgram } from '../../src/cli/shells/describe';
import { folderWith, ROOT } from '../support/files';
import { must, PYTHON, rep132, testWith } from '../support/programs';

/** What is typed, and the line that the shell makes of it. */
const LINES = {
  'rep132 chec\t': 'rep132 check',
  'rep132 --vers\t': 'rep132 --version',
  'rep132 help ren\t': 'rep132 help render',
  'rep132 release --dry\t': 'rep132 release --dry-run',
  'rep132 release --bump mi\t': 'rep132 release --bump minor',
  'rep132 check --strict --format sa\t': 'rep132 check --strict --format sarif',
  'rep132 render --format=h\t': 'rep132 render --format=html',
  'rep132 import --from=\td\t': 'rep132 import --from=debian',
  'rep132 rules no-ta\t': 'rep132 rules no-table',
  'rep132 completion z\t': 'rep132 completion zsh',
  'rep132 check --fix so\tC\t': 'rep132 check --fix sonar driver/CHANGELOG.rst',
  'rep132 add "a -b" so\tC\t': 'rep132 add a -b sonar driver/CHANGELOG.rst',
  'rep132 debian -o no\t': 'rep132 debian -o notes.md',
  'rep132 debian --template=no\t': 'rep132 debian --template=notes.md',
  'rep132 release --message no\t': 'rep132 release --message no',
};

function pressTab(shell, setup, lines) {
  const script = rep132(ROOT, `completion ${shell}`).stdout;
  const cwd = folderWith({ 'sonar driver/CHANGELOG.rst': '', 'notes.md': '', _rep132: script });
  return JSON.parse(must(PYTHON, [join(ROOT, 'test/support/press-tab.py'), shell, setup, ...lines], { cwd }));
}

const ZSH_SETUP = 'bindkey -e; unsetopt auto_menu; autoload compinit; compinit -u -D';

for (const [shell, setup] of [
  ['bash', 'source ./_rep132'],
  ['zsh', `${ZSH_SETUP}; source ./_rep132`],
  ['zsh', `fpath=($PWD $fpath); ${ZSH_SETUP}`],
]) {
  testWith(shell)(`${shell} completes commands, options, choices, rule ids and paths after "${setup}"`, () => {
    const [listing, ...results] = pressTab(shell, setup, ['rep132 release --no-\t\t', ...Object.keys(LINES)]);
    expect(listing.screen).toMatch(/--no-push[^]*--no-tag|--no-tag[^]*--no-push/);
    expect(results.map(({ line }) => line)).toEqual(Object.values(LINES));
  });
}

test('a new option needs only its definition', () => {
  const command = new Command('fly')
    .addOption(new Option('-s, --speed <kind>', 'how fast').choices(['slow', 'fast']))
    .addOption(new Option('--secret').hideHelp())
    .option('--log <file>', 'where to log')
    .helpOption(false);
  expect(describeProgram(new Command().addCommand(command), []).commands[0].options).toEqual([
    { flags: ['-s', '--speed'], description: 'how fast', values: ['slow', 'fast'] },
    { flags: ['--log'], description: 'where to log', values: 'paths' },
  ]);
});

import type { Command } from 'commander';
import { addCommand } from './add';
import { checkCommand } from './check';
import { generateCommand } from './generate';
import { importCommand } from './import';
import { debianCommand, rpmCommand } from './packaging';
import { parseCommand } from './parse';
import { releaseCommand } from './release';
import { renderCommand } from './render';
import { rulesCommand } from './rules';
import { statusCommand } from './status';
import { tagCommand } from './tag';
import type { Session } from './session';

/** In the order of the help. */
export const COMMANDS: ((session: Session) => Command)[] = [
  checkCommand,
  rulesCommand,
  parseCommand,
  debianCommand,
  rpmCommand,
  renderCommand,
  statusCommand,
  generateCommand,
  addCommand,
  tagCommand,
  releaseCommand,
  importCommand,
];

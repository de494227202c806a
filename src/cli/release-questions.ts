/** Asks the questions of `release` at the terminal. */
import type { TerminalOptions } from '../commands/release';
import { askToChoose, isTerminal } from '../host/terminal';
import { messageLine } from './exit';
import type { PlanFormat } from './plan-report';
import type { Session } from './session';

/** A program that reads JSON and captures the messages cannot show a question, so that gets its default answer. */
function withQuestionsForJson(options: TerminalOptions): TerminalOptions {
  return isTerminal(2) ? options : { ...options, confirm: (_, byDefault) => byDefault };
}

/** Adds the ways to ask, if standard input is a terminal. */
export function withQuestions(options: TerminalOptions, { format }: PlanFormat, session: Session): TerminalOptions {
  if (!isTerminal(0)) return options;
  if (format === 'json') return withQuestionsForJson(options);
  // The user has to see the warnings before answering, so those that went to a file or a pipe are shown again.
  const unseen: string[] = [];
  return {
    ...options,
    onMessage(message) {
      if (!isTerminal(2)) unseen.push(messageLine(message));
      options.onMessage?.(message);
    },
    ask(question, answers, byDefault) {
      session.wipeProgress();
      return askToChoose([...unseen.splice(0), question].join('\n'), answers, byDefault) ?? 'no';
    },
  };
}

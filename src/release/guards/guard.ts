/** A guard is one reason for which a release stops or warns. It looks at facts, and runs nothing. */
import type { Layout } from '../../changelog/layout';
import type { QuotedFinding } from '../../check/finding';
import type { Message } from '../../text/errors';
import { plural } from '../../text/strings';
import type { Route } from '../request';

export interface Problem extends Message {
  /** The repository is not at fault, so the command exits with 2. */
  cannotRun?: true;
}

/** The facts in which an example differs from a release with no problem. A changelog is given as its headings. */
export type Example<Fact> = Fact extends Layout
  ? string[]
  : Fact extends Map<string, infer Value>
    ? Record<string, Example<Value>>
    : Fact extends (infer Item)[] | ReadonlySet<infer Item>
      ? Example<Item>[]
      : { [Name in keyof Fact]?: Example<Fact[Name]> };

/** `Facts` names the round that it needs: `RemoteFacts`, `VersionFacts` or `CommitFacts`. */
export interface Guard<Facts> {
  id: string;
  routes: Route['kind'][];
  /** The cause and the way out, for docs/troubleshooting.md. */
  help: string;
  check: (facts: Facts) => Problem[];
  /** Its test, on the first of `routes`: for some words of each message, the facts that give that message. */
  wrong: Record<string, Example<Facts>>;
  /** Facts for which it says nothing. */
  right?: Example<Facts>[];
}

export const ALL_ROUTES: Route['kind'][] = ['new', 'resume', 'finish'];

type Place = Pick<Message, 'file' | 'line'>;

export function stop(message: string, { file, line }: Place = {}): Problem[] {
  return [{ severity: 'error', message, file, line }];
}

/** Gives all errors at once, so that the user can fix them in one go. */
export function stopForErrors(errors: Problem[], advice = ''): Problem[] {
  const summary = `nothing was released, because of ${plural(errors.length, 'error')} above.${advice}`;
  return errors.length > 0 ? [...errors, ...stop(summary)] : [];
}

export function cannotRun(message: string, { file }: Place = {}): Problem[] {
  return [{ severity: 'error', message, file, cannotRun: true }];
}

export function warn(message: string, { file, line }: Place = {}): Problem[] {
  return [{ severity: 'warning', message, file, line }];
}

export function note(message: string): Problem[] {
  return [{ severity: 'note', message }];
}

export function fromFinding({ severity, message, rule, file, line }: QuotedFinding): Problem[] {
  return (severity === 'error' ? stop : warn)(`${message} [${rule}]`, { file, line });
}

/** Runs the guards in order, up to the first that stops. The last error of that one is the stop, and gets its id. */
export function runGuards<Facts extends { route: Route }>(
  guards: Omit<Guard<NoInfer<Facts>>, 'wrong' | 'right'>[],
  facts: Facts,
): Problem[] {
  const problems: Problem[] = [];
  for (const { id, routes, check } of guards) {
    const found = routes.includes(facts.route.kind) ? check(facts) : [];
    const last = found.at(-1);
    if (last?.severity === 'error') return [...problems, ...found.slice(0, -1), { ...last, guard: id }];
    problems.push(...found);
  }
  return problems;
}

export function findStop(problems: Problem[]): Problem | undefined {
  return problems.find(({ guard }) => guard !== undefined);
}

/**
 * Runs a user's template. In strict mode, Handlebars refuses an unknown name in `{{name}}`, but not in the arguments
 * of a helper, as in `{{#each name}}`. So each such argument is replaced with a call that checks the name.
 */
import type Compiler from 'handlebars';
import { toTemplateError, unknownNameError } from './template-error';

type Helper = (...args: never[]) => unknown;
type HelperCall = hbs.AST.MustacheStatement | hbs.AST.BlockStatement | hbs.AST.SubExpression;

/** Handlebars gives this to a helper as its last argument. */
interface CallSite {
  loc: hbs.AST.SourceLocation;
}

/** The documented names that only some objects of a kind have. The key is a name that all of that kind have. */
const OPTIONAL_NAMES = {
  // Content and spans
  type: ['spans', 'items', 'ordered', 'text', 'url'],
  // The releases of a package, without `--by package`
  label: ['version', 'date', 'epoch', 'title', 'groups', 'contributors', 'unchanged'],
  // What Debian has and RPM does not
  entries: ['distribution', 'urgency'],
  upstreamVersion: ['offsetMinutes'],
};

/** The name under which `readArgument` is a helper. It has a space, so that it hides no name of a context. */
const READ_ARGUMENT = 'read argument';

function ownValue(owner: unknown, name: string): unknown {
  const object = Object(owner) as Record<string, unknown>;
  return Object.hasOwn(object, name) ? object[name] : undefined;
}

function isOptional(owner: unknown, name: string): boolean {
  return Object.entries(OPTIONAL_NAMES).some(
    ([key, names]) => ownValue(owner, key) !== undefined && names.includes(name),
  );
}

/**
 * Returns the value of a path such as `timeline.marks`. Handlebars has looked up its first name in `context`, and got
 * `first`. A value that is `null` or optional ends the path with no error.
 */
function readArgument(context: unknown, first: unknown, path: string, isRequired: boolean, { loc }: CallSite): unknown {
  let [owner, value] = [context, first];
  for (const [index, name] of path.split('.').entries()) {
    if (index > 0) [owner, value] = [value, ownValue(value, name)];
    if (value === undefined && isRequired && !isOptional(owner, name)) throw unknownNameError(name, loc.start.line);
    if (value === undefined || value === null) break;
  }
  return value;
}

/** Replaces a path with a call of `readArgument`. Any other argument stays as it is. */
function withNameCheck(argument: hbs.AST.Expression, isRequired: boolean): hbs.AST.Expression {
  if (argument.type !== 'PathExpression') return argument;
  const path = argument as hbs.AST.PathExpression;
  // Handlebars' own variables, such as `@first`, exist only in some blocks.
  if (path.parts.length === 0 || (path.data && path.parts[0] !== 'root')) return argument;
  const { loc } = path;
  const literal = (type: string, value: unknown): object => ({ type, value, original: value, loc });
  return {
    type: 'SubExpression',
    path: { ...path, data: false, depth: 0, parts: [READ_ARGUMENT], original: READ_ARGUMENT },
    params: [
      { ...path, parts: [] },
      { ...path, parts: path.parts.slice(0, 1) },
      literal('StringLiteral', path.parts.join('.')),
      literal('BooleanLiteral', isRequired),
    ],
    loc,
  } as hbs.AST.SubExpression;
}

function checkArguments(call: HelperCall, isInTest: boolean): void {
  const { original: name } = call.path as hbs.AST.PathExpression;
  // `if` and `unless` may test for a name that does not exist.
  const isTest = isInTest || name === 'if' || name === 'unless';
  for (const argument of call.params) {
    if (argument.type === 'SubExpression') checkArguments(argument as hbs.AST.SubExpression, isTest);
  }
  call.params = call.params.map((argument) => withNameCheck(argument, !isTest));
}

function addNameChecks(program: hbs.AST.Program | undefined): void {
  for (const statement of program?.body ?? []) {
    if (statement.type === 'MustacheStatement' || statement.type === 'BlockStatement')
      checkArguments(statement as HelperCall, false);
    const block = statement as Partial<hbs.AST.BlockStatement>;
    addNameChecks(block.program);
    addNameChecks(block.inverse);
  }
}

/** Returns a helper that does the same, and gives its name and the template's line when it fails. */
function withLineInErrors(name: string, helper: Helper): Helper {
  return function (this: unknown, ...args: unknown[]): unknown {
    try {
      return helper.apply(this, args as never[]);
    } catch (error) {
      throw toTemplateError(error, { name, line: (args.at(-1) as CallSite).loc.start.line });
    }
  };
}

export function applyUserTemplate(
  template: string,
  context: object,
  ownHelpers: Record<string, Helper>,
  escapeHtml: boolean,
): string {
  // Loaded on first use: the built-in templates are compiled already.
  const compiler = require('handlebars') as typeof Compiler;
  const helpers: Record<string, Helper> = { [READ_ARGUMENT]: readArgument };
  for (const name of ['each', 'with', 'if', 'unless'])
    helpers[name] = withLineInErrors(name, compiler.helpers[name] as Helper);
  for (const [name, helper] of Object.entries(ownHelpers)) helpers[name] = withLineInErrors(name, helper);
  try {
    const program = compiler.parseWithoutProcessing(template);
    addNameChecks(program);
    return compiler.compile(program, { strict: true, noEscape: !escapeHtml })(context, { helpers });
  } catch (error) {
    throw toTemplateError(error);
  }
}

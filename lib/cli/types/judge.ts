import path from 'node:path';
import { shown } from '../../loading/snapshot';
import { UsageError } from '../terminal';
import { isInstalled, type Addresses } from './addresses';
import type { Claim, Outcome, Reason } from './claim';
import { Sheet } from './sheet';
import { literal } from './terms';
import { compilerFor, runTsc } from './tsc';
import type { Project } from './tsconfig';

/** What the engine's `printers` are for. */
export type PrintedClass = { readonly name: string };

/** The messages of tsc, by the line of the sheet. */
type Errors = ReadonlyMap<number, readonly string[]>;

const WRONG = /^Type '\["wrong", (.*), "~", (.*), "~", (.*)\]' is not assignable to type 'never'/;
const DOUBT = /^Type '(?:Doubt<|\["doubt", )"(\w+)"/;

/** Has tsc judge these claims, in one run. */
export async function judge(
  project: Project,
  claims: readonly Claim[],
  addresses: Addresses,
  printed: readonly PrintedClass[],
): Promise<Map<Claim, Outcome>> {
  // Beside a presenter, `express-curly` is the copy that the presenter has.
  const files = claims.flatMap(({ classes }) => classes.flatMap((Class) => addresses.get(Class)?.file ?? []));
  const sheet = new Sheet(path.dirname(files.find((file) => !isInstalled(file)) ?? project.file), addresses);
  const unchecked = new Set([...new Set(files)].filter((file) => !project.checks(file)));
  const printers = printed.map((Class) => {
    const isGlobal = Reflect.get(globalThis, Class.name) === Class;
    const type = `Made<${isGlobal ? `At<typeof globalThis, ${literal(Class.name)}>` : sheet.declare(Class)}>`;
    return { type, line: sheet.claim(`claim<Known<${type}>>()`) };
  });
  sheet.add(`type Printed = ${['never', ...printers.map(({ type }) => type)].join(' | ')};`);
  const stated = claims.map((claim) => ({ claim, premises: premisesOf(claim, sheet), line: sheet.claim(claim.code) }));
  const errors = await errorsIn(sheet, project);
  const hasUnreached = printers.some(({ line }) => errors.has(line));
  const twins = sheet.twins();
  return new Map(
    stated.map(({ claim, premises, line }): [Claim, Outcome] => {
      if (claim.classes.some((Class) => unchecked.has(addresses.get(Class)?.file ?? ''))) return [claim, 'unchecked'];
      const outcome = premises.find(([premise]) => errors.has(premise))?.[1] ?? outcomeOf(errors.get(line));
      if (typeof outcome !== 'object') return [claim, outcome];
      if (claim.takesPrinters && hasUnreached && mayBeOfOwnClass(outcome.bad)) return [claim, 'printer'];
      const wanted = claim.takesPrinters ? printed.map(({ name }) => name) : wordsOf(outcome.wanted);
      const isOfTwin = wordsOf(outcome.bad).some((word) => twins.has(word) && wanted.includes(word));
      return [claim, isOfTwin ? 'unnamed' : outcome];
    }),
  );
}

/** The lines that must hold before a claim means anything. */
function premisesOf({ classes, helper }: Claim, sheet: Sheet): Array<[line: number, otherwise: Reason]> {
  const premises = classes.map((Class): [number, Reason] => [
    sheet.claim(`claim<KnownClass<${sheet.declare(Class)}>>()`),
    'unnamed',
  ]);
  if (helper !== undefined) premises.push([sheet.claim(`claim<Known<Helpers[${literal(helper)}]>>()`), 'helper']);
  return premises;
}

function outcomeOf(messages: readonly string[] = []): Outcome {
  if (messages.length === 0) return 'proved';
  const others = messages.filter((message) => !message.endsWith("is not assignable to type 'never'."));
  // After a call that no overload takes, tsc goes on with a guess.
  const wrong = others.some((one) => one.startsWith('No overload'))
    ? null
    : messages.map((one) => WRONG.exec(one)).find(Boolean);
  if (wrong) return { given: wrong[1], bad: wrong[2], wanted: wrong[3] };
  if (others.length > 0) return 'call';
  return (messages.map((one) => DOUBT.exec(one)?.[1]).find(Boolean) as Reason | undefined) ?? 'unresolved';
}

function wordsOf(type: string): string[] {
  return type.split(/[^\w$]+/);
}

/** Whether a type, as tsc prints it, is made of named types that are not built in. */
function mayBeOfOwnClass(type: string): boolean {
  const names = type.replace(/<.*>/g, '').split(' | ');
  return names.every((name) => /^[\p{L}$_]/u.test(name) && !(name in globalThis));
}

async function errorsIn(sheet: Sheet, project: Project): Promise<Errors> {
  const library = sheet.claim('claim<Known<Html>>()');
  // tsc checks no types after an error of syntax or of options, and that silence must not pass for a proof.
  const bound = sheet.claim('list(claim<number>())');
  const config = sheet.beside(project.file);
  const files = sheet.files().set(config, JSON.stringify(project.extended(sheet.file, [...sheet.sources])));
  const output = await runTsc(compilerFor(project.file), config, files);
  const errors = new Map<number, string[]>();
  for (const [, file, line, message] of output.matchAll(/^(.+?)\((\d+),\d+\): error TS\d+: (.*)/gm))
    if (file.endsWith(path.basename(sheet.file))) errors.set(+line, [...(errors.get(+line) ?? []), message]);
  if (typeof outcomeOf(errors.get(bound)) !== 'object') {
    const said = output.replaceAll(path.basename(config), path.basename(project.file)).split('\n').slice(0, 20);
    throw new UsageError(
      `tsc stopped before it checked any types, so none is proved. Mend what \`tsc -p ${shown(project.file)}\` reports.\n${said.join('\n').trimEnd()}`,
    );
  }
  if (errors.has(library)) {
    throw new UsageError(
      `With ${shown(project.file)}, tsc does not find the types of express-curly. Install it there, and set \`module\` to "nodenext".`,
    );
  }
  return errors;
}

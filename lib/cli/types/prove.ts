import type { LinkedView } from '../../compiler/steps';
import type { Engine } from '../../engine/engine';
import type { Diagnostic } from '../../errors/diagnostic';
import { counted } from '../terminal';
import { addressesOf, laidOpen, type Addresses } from './addresses';
import { REASONS, type Claim, type Outcome, type Reason } from './claim';
import { claimsOf } from './claims';
import { judge, type PrintedClass } from './judge';
import { Projects, type Project } from './tsconfig';

export interface Proof {
  readonly diagnostics: Diagnostic[];
  /** Says how many tags are proved, and why each of the others that is not at fault is not. */
  readonly summary: string;
}

const MOST_PLACES = 3;

/** `curly check --types`: writes what each tag needs as TypeScript, and has the project's own compiler judge that. */
export async function proveTypes(engine: Engine, views: readonly LinkedView[], config?: string): Promise<Proof> {
  const addresses = await addressesOf(engine, views, config);
  const printed = engine.options.printers?.map(([Class]) => Class) ?? [];
  const projects = new Projects();
  const byProject = new Map<Project, Claim[]>();
  for (const [{ presenter }, claims] of claimsOf(views)) {
    if (claims.length === 0) continue;
    const project = projects.of(presenter && addresses.get(presenter)?.file);
    if (!byProject.has(project)) byProject.set(project, []);
    for (const claim of claims) byProject.get(project)!.push(claim);
  }
  const outcomes: Array<Array<[Claim, Outcome]>> = [];
  for (const [project, claims] of byProject) outcomes.push(await outcomesIn(project, claims, addresses, printed));
  return proofOf(outcomes.flat());
}

/** Only where a presenter's type turns out to be out of reach are files copied, and its claims judged once more. */
async function outcomesIn(
  project: Project,
  claims: readonly Claim[],
  addresses: Addresses,
  printed: readonly PrintedClass[],
): Promise<Array<[Claim, Outcome]>> {
  const first = await judge(project, claims, addresses, printed);
  const open = claims.filter((claim) => first.get(claim) === 'unnamed' || first.get(claim) === 'call');
  const hidden = open.flatMap(({ classes }) => classes).filter((Class) => addresses.get(Class)?.keys.length !== 1);
  const opened = laidOpen(new Set(hidden), addresses);
  return [...(opened.size === 0 ? first : new Map([...first, ...(await judge(project, open, opened, printed))]))];
}

function proofOf(outcomes: ReadonlyArray<[Claim, Outcome]>): Proof {
  const diagnostics: Diagnostic[] = [];
  const proved = new Set(outcomes.map(([{ tag }]) => tag));
  for (const [claim, outcome] of outcomes) {
    if (typeof outcome !== 'object') continue;
    diagnostics.push(claim.place({ code: 'wrong-type', ...claim.fault(outcome) }));
    proved.delete(claim.tag);
  }
  const unproved = new Map<Reason, Claim[]>();
  for (const [claim, outcome] of outcomes) {
    if (typeof outcome === 'object' || outcome === 'proved' || !proved.delete(claim.tag)) continue;
    if (!unproved.has(outcome)) unproved.set(outcome, []);
    unproved.get(outcome)!.push(claim);
  }
  const lines = [...unproved].map(
    ([reason, claims]) =>
      `Left ${counted(claims.length, 'tag')} unproved, because ${REASONS[reason]}.\n  ${placesOf(claims)}\n`,
  );
  return { diagnostics, summary: `Proved the types of ${counted(proved.size, 'tag')}.\n${lines.join('')}` };
}

function placesOf(claims: readonly Claim[]): string {
  const places = claims.slice(0, MOST_PLACES).map((claim) => {
    const { file, line, column } = claim.place({ code: 'wrong-type', message: '' });
    return `${file}:${line}:${column}`;
  });
  return places.join(', ') + (claims.length > MOST_PLACES ? ` and ${claims.length - MOST_PLACES} more` : '');
}

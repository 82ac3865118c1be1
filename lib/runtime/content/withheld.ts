import { CurlyError } from '../../errors/curly-error';
import { locate } from '../../errors/locate';
import { refusePending } from '../../html/flatten';
import type { Gate, Output } from '../../html/output';
import { Fills, Pending, fillsIn, partsOf, settle, type Fill, type Part } from '../../html/parts';
import { watched } from '../../values/promises';
import { isLimit } from '../limits';
import { ALL_CONTENT, type Scope, type Wanted } from '../scope';
import type { Piece } from '../unit';
import { lateFill } from './fills';
import { Wrapped } from './wrapped';

/** The slots that some steps can add to. `undefined` is the body. */
type Names = ReadonlyArray<string | undefined>;

/** Some steps of a component's body. They print nothing until they are run, and their failure waits for a reader. */
class Dormant extends Pending implements Gate {
  readonly outer: Gate | undefined;
  failure: Error | undefined = undefined;
  isDone = false;
  private readonly own: Output;
  private running: Promise<void> | undefined = undefined;
  /** Nothing, once they are known to be printed. */
  private waiting: Array<() => void> | undefined = [];

  constructor(
    readonly names: Names,
    around: Output,
    private readonly body: Piece,
  ) {
    super();
    [this.parts, this.outer, this.own] = [[], around.gate, around.fork(this)];
  }

  whenOpen(then: () => void): void {
    if (this.waiting) this.waiting.push(then);
    else then();
  }

  open(): void {
    const { waiting = [] } = this;
    this.waiting = undefined;
    for (const then of waiting) then();
  }

  gives(name: Wanted): boolean {
    return name === ALL_CONTENT || this.names.includes(name);
  }

  run(): Promise<void> | undefined {
    if (this.running || this.isDone) return this.running;
    try {
      this.body(this.own);
      const output = partsOf(this.own.finish());
      const settled = settle(output, !this.names.includes(undefined));
      if (!settled) return void this.end(output);
      return (this.running = watched(
        settled.then(
          () => this.end(output),
          (error: unknown) => this.fail(error),
        ),
      ));
    } catch (error) {
      return void this.fail(error);
    }
  }

  private end(output: readonly Part[]): void {
    [this.parts, this.isDone, this.running] = [output, true, undefined];
  }

  private fail(thrown: unknown): void {
    this.failure = locate(thrown, undefined);
    this.end([]);
    if (isLimit(this.failure)) throw this.failure;
  }
}

/** Holds the position of steps that are run only if the component asks for one of `names`. */
export function onDemand(out: Output, names: Names, body: Piece): void {
  out.add(new Dormant(names, out, body));
}

/** `wrap`, for a component that may leave some of its content unprinted. That then has no effect on the page. */
export function wrapOnDemand(out: Output, scope: Scope, body: Piece): void {
  const own = out.fork();
  body(own);
  const content = (scope.ownContent = new Withheld(scope.parent!, partsOf(own.finish()), out.gate));
  out.add(content.forLayout);
}

class Withheld extends Wrapped {
  /** The fills of the steps whose output is used. */
  readonly forLayout = new Fills();
  private readonly prepared = new Set<Wanted>();
  private readonly used = new Set<string | undefined>();
  private failed: Dormant[] = [];
  private fills: Fill[] = [];

  constructor(
    caller: Scope,
    private readonly output: readonly Part[],
    private readonly gate: Gate | undefined,
  ) {
    super(caller.view.format, caller);
  }

  override prepare(name: Wanted): Promise<void> | undefined {
    if (this.prepared.has(name) || this.prepared.has(ALL_CONTENT)) return undefined;
    const all = dormantIn(this.output);
    const due = all.filter((one) => !one.isDone && one.gives(name));
    if (due.length > 0) {
      const waits = due.flatMap((one) => one.run() ?? []);
      // What has run may hold more.
      return waits.length === 0 ? this.prepare(name) : watched(Promise.all(waits).then(() => this.prepare(name)));
    }
    this.prepared.add(name);
    this.failed = all.filter(({ failure }) => failure);
    this.fills = this.sort(this.output);
    this.gather();
    return undefined;
  }

  use(name: string | undefined, gate?: Gate): void {
    // The component hands it on to another, which may withhold it in turn.
    if (gate && gate !== this.gate) return gate.whenOpen(() => this.use(name, gate.outer));
    if (this.used.has(name)) return;
    this.used.add(name);
    this.gather();
  }

  override has(name: string | undefined): boolean {
    return super.has(name) || this.failed.some((one) => one.gives(name));
  }

  override read(name: string | undefined, isOnce?: boolean): unknown {
    if (this.prepare(name)) refusePending();
    const failed = this.failed.find((one) => one.gives(name));
    if (failed) throw failed.failure;
    return super.read(name, isOnce);
  }

  private gather(): void {
    const unused: Dormant[] = [];
    for (const one of dormantIn(this.output)) {
      if (one.names.some((name) => this.used.has(name))) one.open();
      else unused.push(one);
    }
    if (this.fills.length === 0) return;
    const dropped = new Set(fillsIn(unused));
    const used = this.fills.filter((fill) => !dropped.has(fill));
    const isTooLate = this.forLayout.isRead && this.caller!.render.isStream;
    const lost = isTooLate && used.find((fill) => !this.forLayout.list.includes(fill));
    if (lost) throw CurlyError.of(lateFill(lost.name));
    this.forLayout.list = used;
  }
}

function dormantIn(parts: string | readonly Part[], found: Dormant[] = []): Dormant[] {
  for (const part of partsOf(parts)) {
    if (part instanceof Dormant) found.push(part);
    if (part instanceof Pending) dormantIn(part.parts ?? [], found);
    else if (part instanceof Fills)
      for (const { value, forComponent } of part.list)
        if (forComponent && typeof value !== 'string') dormantIn(value.output, found);
  }
  return found;
}

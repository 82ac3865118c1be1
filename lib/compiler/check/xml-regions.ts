import type { EscaperName } from '../../html/escape/escapers';
import { CDATA_SEAM } from '../../html/escape/regions';
import type { Step } from '../steps';
import { mapBodies } from '../traverse';
import { escapeAll } from './places';

type Region = 'text' | 'tag' | '"' | "'" | 'comment' | 'instruction' | 'cdata';

/** One stretch of a region. A CDATA section with tags in its static text holds HTML, whose reader reads entities. */
interface Stretch {
  readonly region: Region;
  holdsHtml?: boolean;
}

const ENDS: Readonly<Record<Region, RegExp>> = {
  text: /<!--|<!\[CDATA\[|<\?|</g,
  tag: /["'>]/g,
  '"': /"/g,
  "'": /'/g,
  comment: /-->/g,
  instruction: /\?>/g,
  cdata: /\]\]>/g,
};

const OPENED_BY: Readonly<Record<string, Region>> = {
  '<!--': 'comment',
  '<![CDATA[': 'cdata',
  '<?': 'instruction',
  '<': 'tag',
  '"': '"',
  "'": "'",
};

/** Gives each value of an XML view the escaper of its region. Where a block leaves that in doubt, all get entities. */
export function escapeXml(steps: readonly Step[]): Step[] {
  const stretches = new Map<Step, Stretch>();
  return follow(steps, { region: 'text' }, stretches) ? assign(steps, stretches) : escapeAll(steps, 'xml');
}

/** Notes where each step starts, and gives the end. */
function follow(steps: readonly Step[], start: Stretch, stretches: Map<Step, Stretch>): Stretch | undefined {
  let stretch = start;
  for (const step of steps) {
    stretches.set(step, stretch);
    if (step.kind === 'text') stretch = afterText(stretch, step.text);
    if (!('body' in step)) continue;
    // Such a body may be printed anywhere, so it is escaped as if it stood alone.
    const isMoved = /^(?:fill|include|fragment)$/.test(step.kind) || (step.kind === 'context' && step.escaper);
    const entry: Stretch = isMoved ? { region: 'text' } : stretch;
    for (const body of [step.body ?? [], 'otherwise' in step ? step.otherwise : []])
      if (follow(body, entry, stretches)?.region !== entry.region) return undefined;
  }
  return stretch;
}

function afterText(start: Stretch, text: string): Stretch {
  for (let stretch = start, from = 0; ;) {
    const { region } = stretch;
    const end = Object.assign(ENDS[region], { lastIndex: from }).exec(text);
    if (region === 'cdata') stretch.holdsHtml ||= /<\/?[a-z]/i.test(text.slice(from, end?.index));
    if (!end) return stretch;
    from = end.index + end[0].length;
    stretch = { region: region === '"' || region === "'" ? 'tag' : (OPENED_BY[end[0]] ?? 'text') };
  }
}

function assign(steps: readonly Step[], stretches: ReadonlyMap<Step, Stretch>): Step[] {
  return steps.map((step) => {
    const escaper = escaperOf(stretches.get(step)!);
    // The value before this text could end in the brackets that it needs to end the section.
    if (step.kind === 'text')
      return escaper === 'cdata' && /^\]?>/.test(step.text) ? { ...step, text: CDATA_SEAM + step.text } : step;
    return {
      ...mapBodies(step, (body) => assign(body, stretches)),
      ...('escaper' in step && step.escaper ? { escaper } : {}),
    };
  });
}

function escaperOf({ region, holdsHtml }: Stretch): EscaperName {
  if (region === 'cdata') return holdsHtml ? 'htmlInCdata' : 'cdata';
  if (region === 'comment') return 'xmlComment';
  return region === '"' || region === "'" ? 'xmlAttribute' : 'xml';
}

import { compareText } from '../text/strings';
import type { Document, Fault } from './tree';

/** The most faults of one kind that are kept for one file. Further ones are only counted, to bound the memory. */
export const MAX_FAULTS = 50_000;

/** Whether docutils accepts the text without a warning, although it does not show what the author meant. */
function isTrap({ kind }: Fault): boolean {
  return kind === 'missed-link' || kind === 'section-numbering';
}

function inFileOrder(a: Fault, b: Fault): number {
  return a.line - b.line || a.column - b.column || compareText(a.kind, b.kind);
}

/** Collects the faults of one parse. */
export class FaultLog {
  private readonly byKind = new Map<Fault['kind'], Fault[]>();

  add(fault: Fault): void {
    const same = this.byKind.get(fault.kind);
    if (!same) this.byKind.set(fault.kind, [fault]);
    else if (same.length < MAX_FAULTS) same.push(fault);
    else {
      const last = same[MAX_FAULTS - 1] as Fault;
      last.unlisted = (last.unlisted ?? 0) + 1;
    }
  }

  lists(): Pick<Document, 'faults' | 'traps'> {
    const all = ([] as Fault[]).concat(...this.byKind.values()).sort(inFileOrder);
    return { faults: all.filter((fault) => !isTrap(fault)), traps: all.filter(isTrap) };
  }
}

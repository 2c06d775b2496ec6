import { Heap, type HeapHandle } from "./heap";
import { runPiece } from "./parallel";
import { checkpoint, currentWorkspace, joinWorkspace } from "./workspace";

// The words of the shared board. Tickets count up for the life of a team, so a helper that wakes late finds
// the tickets of its loop gone and does nothing.
const NEXT_TICKET = 0;
const FINISHED = 1;
const FAILED = 2;

/** Several pieces a thread even out unequal speeds. */
const PIECES_PER_THREAD = 8;
/** The last piece usually ends within microseconds, which is sooner than a sleeping thread wakes. */
const SPIN_MILLISECONDS = 0.5;

/** One loop, as it is posted to the helpers. */
export interface Assignment {
  name: string;
  data: unknown;
  count: number;
  firstTicket: number;
  pieces: number;
  portable: boolean;
}

/** What a helper needs to join a team. */
export interface Invitation {
  heap: HeapHandle;
  board: Int32Array;
}

/** Heap arrays travel as their place in the heap, so that the receiver's kernels recognise them. */
interface HeapArray {
  heapAddress: number;
  length: number;
  indices: boolean;
}

function mapTree(value: unknown, replace: (node: object) => unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  const replacement = replace(value);
  if (replacement !== undefined) return replacement;
  if (ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) return value.map((item) => mapTree(item, replace));
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapTree(item, replace)]));
}

function pack(data: unknown, heap: Heap): unknown {
  return mapTree(data, (node): HeapArray | undefined =>
    (node instanceof Float64Array || node instanceof Int32Array) && heap.holds(node)
      ? { heapAddress: node.byteOffset, length: node.length, indices: node instanceof Int32Array }
      : undefined,
  );
}

function unpack(data: unknown, heap: Heap): unknown {
  return mapTree(data, (node) => {
    if (!("heapAddress" in node)) return undefined;
    const { heapAddress, length, indices } = node as HeapArray;
    const buffer = heap.bufferTo(heapAddress + length * (indices ? 4 : 8));
    return indices ? new Int32Array(buffer, heapAddress, length) : new Float64Array(buffer, heapAddress, length);
  });
}

/** Takes pieces until none is left. After a failure anywhere, the rest are ticked off without being run. */
function takePieces(board: Int32Array, { name, count, firstTicket, pieces }: Assignment, data: unknown): void {
  let failure: { error: unknown } | undefined;
  for (;;) {
    const ticket = Atomics.load(board, NEXT_TICKET);
    if (ticket >= firstTicket + pieces) break;
    if (Atomics.compareExchange(board, NEXT_TICKET, ticket, ticket + 1) !== ticket) continue;
    const piece = ticket - firstTicket;
    try {
      if (!Atomics.load(board, FAILED)) {
        checkpoint();
        runPiece(name, data, Math.floor((piece * count) / pieces), Math.floor(((piece + 1) * count) / pieces));
      }
    } catch (error) {
      failure = { error };
      Atomics.store(board, FAILED, 1);
    }
    Atomics.add(board, FINISHED, 1);
    Atomics.notify(board, FINISHED);
  }
  if (failure) throw failure.error;
}

/**
 * The threads that share one solve. The thread that owns the team posts each loop to its helpers and starts on it
 * at once; all of them draw pieces from one counter, so a slow or absent helper delays nothing.
 */
export class Team {
  readonly invitation: Invitation;
  /** Posts to each helper that takes part. The platform's thread code fills it in. */
  helpers: ((assignment: Assignment) => void)[] = [];
  private tickets = 0;

  /** @param grain The least work worth sharing, where it is not the default. */
  constructor(
    private readonly heap: Heap,
    readonly grain?: number,
  ) {
    this.invitation = { heap: heap.handle, board: new Int32Array(new SharedArrayBuffer(12)) };
  }

  share(name: string, data: unknown, count: number): void {
    const { board } = this.invitation;
    const pieces = Math.min(count, PIECES_PER_THREAD * (this.helpers.length + 1));
    const portable = currentWorkspace().portable ?? false;
    const assignment = { name, data: pack(data, this.heap), count, firstTicket: this.tickets, pieces, portable };
    this.tickets += pieces;
    Atomics.store(board, FAILED, 0);
    for (const post of this.helpers.slice(0, pieces - 1)) post(assignment);
    try {
      takePieces(board, assignment, data);
    } finally {
      this.awaitHelpers();
    }
    if (Atomics.load(board, FAILED)) throw new Error(`A helper thread failed in the loop "${name}".`);
  }

  private awaitHelpers(): void {
    const { board } = this.invitation;
    const spinUntil = performance.now() + SPIN_MILLISECONDS;
    for (let finished; (finished = Atomics.load(board, FINISHED)) < this.tickets;) {
      if (performance.now() > spinUntil) Atomics.wait(board, FINISHED, finished);
    }
  }
}

/** The helper's side: returns the handler for the assignments that it is sent. */
export function joinTeam({ heap: handle, board }: Invitation): (assignment: Assignment) => void {
  const heap = new Heap(handle);
  return (assignment) => {
    if (Atomics.load(board, NEXT_TICKET) >= assignment.firstTicket + assignment.pieces) return;
    const data = unpack(assignment.data, heap);
    joinWorkspace({ heap, portable: assignment.portable }, () => takePieces(board, assignment, data));
  };
}

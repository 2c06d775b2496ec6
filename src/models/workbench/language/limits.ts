// What stops a script that never ends or asks for too much.
import { InputError } from "../../../formats/errors";
import { bytesText } from "../../../formats/numberText";
import { checkpoint } from "../../../runtime/workspace";

export const LIMITS = { seconds: 20, arrayBytes: 4e8, heldBytes: 1e9, printed: 20_000 };

const GUARDED = ["Float64Array", "Int32Array", "Uint8Array"] as const;
const MILLISECONDS_BETWEEN_CHECKS = 20;

/** The budget of one script and its handles. Once it is broken every check fails, so `try … catch` is no way out. */
export class Budget {
  broken: unknown;
  private deadline = Infinity;
  private nextCheck = 0;
  private unweighed = 0;
  private readonly guards = GUARDED.map(
    (name) =>
      new Proxy(globalThis[name], {
        construct: (Type, given: [number]) => {
          if (typeof given[0] === "number") this.reserve(given[0] * Type.BYTES_PER_ELEMENT);
          return new Type(...given);
        },
      }),
  );

  /** @param heldBytes Weighs the script's variables. */
  constructor(private readonly heldBytes: () => number) {}

  private fail(message: string): never {
    throw (this.broken = new InputError(message));
  }

  reserve(bytes: number): void {
    if (bytes > LIMITS.arrayBytes)
      this.fail(
        `this needs an array of ${bytesText(bytes)}, and the limit for one is ${bytesText(LIMITS.arrayBytes)}.`,
      );
    if ((this.unweighed += bytes) < LIMITS.heldBytes / 10) return;
    this.unweighed = 0;
    if (bytes + this.heldBytes() > LIMITS.heldBytes)
      this.fail(`the variables need more memory than the limit of ${bytesText(LIMITS.heldBytes)}.`);
  }

  check(): void {
    if (this.broken) throw this.broken;
    const now = performance.now();
    if (now < this.nextCheck) return;
    this.nextCheck = now + MILLISECONDS_BETWEEN_CHECKS;
    if (now > this.deadline)
      this.fail(`stopped at the time limit of ${LIMITS.seconds} seconds. Does a loop never end?`);
    try {
      checkpoint();
    } catch (cancellation) {
      throw (this.broken = cancellation);
    }
  }

  /** The interpreter has no hook for allocations, so the array constructors are stood in for while it runs. */
  spend<T>(work: () => T): T {
    const originals = Object.fromEntries(GUARDED.map((name) => [name, globalThis[name]]));
    this.broken = undefined;
    this.deadline = performance.now() + 1000 * LIMITS.seconds;
    Object.assign(globalThis, Object.fromEntries(GUARDED.map((name, k) => [name, this.guards[k]])));
    try {
      const result = work();
      if (this.broken) throw this.broken;
      return result;
    } finally {
      Object.assign(globalThis, originals);
    }
  }
}

import type { Operator } from "../dense/matrix";
import { normalSource } from "../functions/random";
import { allocate, allocateFrom, checkpoint } from "../../runtime/workspace";
import { combine, dot, norm, subtractThenDot, tabulate } from "../dense/vector";
import { diagonaliseTridiagonal } from "./symmetric";

/**
 * The Ritz values of a symmetric operator after some Lanczos steps from a fixed random start, in ascending order.
 * They lie within its spectrum and find the two ends first. With three vectors of storage, a value may be repeated.
 */
export function ritzValues(A: Operator, n: number, steps: number): Float64Array {
  const vectors = [allocateFrom(tabulate(n, normalSource(1))), allocate(n), allocate(n)];
  const [diagonal, offDiagonal] = [new Float64Array(steps), new Float64Array(steps)];
  let [taken, length] = [0, norm(vectors[0])];
  for (; taken < steps && length > 1e-13 * Math.abs(diagonal[0]); taken++) {
    checkpoint({ fraction: taken / steps });
    const [current, image, older] = [0, 1, 2].map((turn) => vectors[(taken + turn) % 3]);
    combine(current, [1 / length, current]);
    A(current, image);
    diagonal[taken] = subtractThenDot(image, taken ? length : 0, older, current);
    combine(image, [1, image], [-diagonal[taken], current]);
    length = offDiagonal[taken] = Math.sqrt(dot(image, image));
  }
  diagonaliseTridiagonal(diagonal.subarray(0, taken), offDiagonal);
  return diagonal.slice(0, taken).sort();
}

/**
 * Peels off the eigenvalues that a permutation exposes: a row or column with nothing off the diagonal. This keeps
 * the eigenvalues of a triangular part exact, however defective they are.
 *
 * @param isNonzero Whether entry (i, j) is nonzero.
 * @returns The indices of those diagonal entries, and of the matrix that remains.
 */
export function isolate(
  n: number,
  isNonzero: (i: number, j: number) => boolean,
): { isolated: number[]; rest: number[] } {
  const [inRow, inColumn] = [new Int32Array(n), new Int32Array(n)];
  const tally = (i: number, j: number, change: number) => {
    if (i === j || !isNonzero(i, j)) return;
    inRow[i] += change;
    inColumn[j] += change;
  };
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) tally(i, j, 1);
  const rest = Array.from({ length: n }, (_, i) => i);
  const isolated: number[] = [];
  for (let place; (place = rest.findIndex((i) => inRow[i] === 0 || inColumn[i] === 0)) >= 0;) {
    const [i] = rest.splice(place, 1);
    isolated.push(i);
    for (const j of rest) {
      tally(i, j, -1);
      tally(j, i, -1);
    }
  }
  return { isolated, rest };
}

/**
 * A diagonal similarity by powers of two, in place, that makes each row about as large as its column.
 * `parts` is the matrix, or its real and imaginary parts. Parlett and Reinsch, Numer. Math. 13 (1969).
 */
export function balance(parts: Float64Array[], n: number): void {
  for (let changed = true; changed;) {
    changed = false;
    for (let i = 0; i < n; i++) {
      let row = 0,
        column = 0;
      for (const a of parts) {
        for (let j = 0; j < n; j++) {
          if (j === i) continue;
          row += Math.abs(a[i * n + j]);
          column += Math.abs(a[j * n + i]);
        }
      }
      const factor = 2 ** Math.round((Math.log2(row) - Math.log2(column)) / 2);
      if (!(column * factor + row / factor < 0.95 * (column + row))) continue;
      changed = true;
      for (const a of parts) {
        for (let j = 0; j < n; j++) {
          a[i * n + j] /= factor;
          a[j * n + i] *= factor;
        }
      }
    }
  }
}

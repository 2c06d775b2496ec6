// Complex tridiagonal systems with real off-diagonals. `tridiagonal.ts` two levels up holds the portable twin.
// Each recurrence waits for its own last step, so the systems of one call advance together, row by row.
import { add, broadcast, mul, sub } from "./lanes";
import { reciprocal, times } from "./smoothing";

export function factorTridiagonal(pivots: usize, rows: usize, shifts: usize, n: usize, count: usize): void {
  const stride = n << 4;
  for (let i: usize = 0; i < n; i++, rows += 32) {
    const diagonal = v128.load64_zero(rows + 8),
      mass = broadcast(rows + 24),
      coupling = f64x2.splat(i ? load<f64>(rows) * load<f64>(rows - 16) : 0);
    for (let s: usize = 0, p = pivots + (i << 4); s < count; s++, p += stride) {
      const pivot = add(diagonal, mul(mass, v128.load(shifts + (s << 4))));
      v128.store(p, reciprocal(i ? sub(pivot, mul(coupling, v128.load(p - 16))) : pivot));
    }
  }
}

export function solveTridiagonal(x: usize, pivots: usize, rows: usize, n: usize, count: usize): void {
  const stride = n << 4,
    end = count * stride;
  for (let p: usize = 0; p < end; p += stride) v128.store(x + p, times(pivots + p, v128.load(x + p)));
  for (let i: usize = 16; i < stride; i += 16) {
    const lower = broadcast(rows + 2 * i);
    for (let p = i; p < end; p += stride) {
      v128.store(x + p, times(pivots + p, sub(v128.load(x + p), mul(lower, v128.load(x + p - 16)))));
    }
  }
  for (let i = stride - 16; i > 0; i -= 16) {
    const upper = broadcast(rows + 2 * i - 16);
    for (let p = i - 16; p < end; p += stride) {
      v128.store(x + p, sub(v128.load(x + p), times(pivots + p, mul(upper, v128.load(x + p + 16)))));
    }
  }
}

// The iterated matrix as a direct sum of small triangular ones: at the solved size where structure allows, and
// otherwise on a coarser mesh.
import { InputError } from "../../formats/errors";
import { formatCount } from "../../formats/numberText";
import type { Model } from "../../model/model";
import type { Params } from "../../model/parameter";
import { eigenvalueList, type Eigenvalues } from "../../model/spectrum";
import { orderOf, unknownsIn, type LinearSystem, type SystemOutline } from "../../model/system";
import { meshText, meshWithin } from "../../model/systemTasks";
import { relevantParams } from "../../model/validation";
import type { ComplexArray } from "../../numerics/dense/complex";
import { eigenvalues } from "../../numerics/eigen/general";
import { complexSchur, diagonalOf, type DenseMatrix, type SchurForm } from "../../numerics/eigen/schur";
import { quietly, withTemporaries } from "../../runtime/workspace";
import { complexMatrixOf } from "../complexSystem";
import { appliedEigenvalues } from "../eigenvalues";
import { iteratedMatrix, type Iterated } from "./iterated";
import { compressed, decoupledModes, distinctBlocks, lowRankCore, oneBlock } from "./structure";

/** Plain data, which a cache may hold. */
export interface Reduction {
  symbol: string;
  label: string;
  /** The settings that were analysed, and the order of the matrix at those. */
  mesh: Params;
  unknowns: number;
  exact: boolean;
  pieces: DenseMatrix[];
  triangles: SchurForm[];
}

/** What can be afforded. */
export interface Effort {
  /** The order of one dense matrix. Several smaller ones may take as much work. */
  order: number;
  /** The most unknowns at which decoupled modes are looked for, and at which a low rank is. */
  modal: number;
  lowRank: number;
}

export const EFFORTS = {
  quick: { order: 72, modal: 5000, lowRank: 0 },
  sharp: { order: 220, modal: 1e5, lowRank: 2500 },
  full: { order: 600, modal: 1e6, lowRank: 10_000 },
} satisfies Record<string, Effort>;

/** A self-adjoint matrix is a direct sum of its eigenvalues. */
const scalars = ({ re }: Eigenvalues): DenseMatrix[] =>
  Array.from(new Set(re), (value) => ({ order: 1, re: Float64Array.of(value) }));

function piecesOf(system: LinearSystem, { M, weight }: Iterated, effort: Effort): DenseMatrix[] | undefined {
  const order = orderOf(system);
  if (system.isComplex) {
    if (order > 2 * effort.order) return undefined;
    return weight ? scalars(appliedEigenvalues(system)) : [complexMatrixOf(M, order)];
  }
  const isSmall = order <= effort.order;
  const mayDecouple = order <= effort.modal && !(isSmall && system.blocks.length === 1);
  const modes = mayDecouple ? decoupledModes(system, M) : undefined;
  if (modes) {
    const blocks = distinctBlocks(modes.blocks).map((k) => modes.blocks[k]);
    if (weight) return blocks.flatMap((block) => scalars(eigenvalueList([[eigenvalues(block.re, block.order)]])));
    const pieces: DenseMatrix[] = [];
    for (let work = 0; pieces.length < blocks.length && (isSmall || work <= 4 * effort.order ** 2);) {
      const piece = compressed(blocks[pieces.length]);
      pieces.push(piece);
      work += piece.order > 2 ? piece.order * (piece.order + 16) : 1;
    }
    if (pieces.length === blocks.length) return pieces;
  }
  if (weight) return isSmall ? scalars(appliedEigenvalues(system)) : undefined;
  if (isSmall) return oneBlock(M, order).blocks;
  const core = !modes && order <= effort.lowRank ? lowRankCore(M, order, Math.floor(effort.order / 2)) : undefined;
  return core && [core];
}

/** Tries `attempt` at the solved size, if `isWorthTrying`, and then on a mesh of at most `most` unknowns. */
export function atBestMesh<T>(
  model: Model,
  params: Params,
  limits: { tried: number; most: number },
  attempt: (mesh: Params) => T | undefined,
): T {
  const { unknowns } = model.system as SystemOutline;
  const whole = unknowns(params) <= limits.tried ? attempt(params) : undefined;
  const mesh = meshWithin(model, params, limits.most);
  const result = whole ?? (mesh === params && unknowns(params) <= limits.tried ? undefined : attempt(mesh));
  if (result) return result;
  throw new InputError(
    `This matrix has no structure that makes it small, and no mesh brings it within ${formatCount(limits.most)} unknowns.`,
  );
}

export const meshNote = (model: Model, { mesh, exact }: Pick<Reduction, "mesh" | "exact">): string =>
  exact ? "" : `, on a coarser mesh (${meshText(model, mesh)})`;

const kept = new Map<string, Reduction>();
const KEPT = 3;

/** The latest few are kept, since a zoom needs only a new grid. */
export function reductionOf(
  model: Model,
  build: (params: Params) => LinearSystem,
  params: Params,
  effort: Effort,
): Reduction {
  const key = JSON.stringify([model.id, effort, relevantParams(model, params, "analyse")]);
  // The coarsest mesh of a system with several fields may be above the order that was hoped for.
  const least = (model.system as SystemOutline).unknowns(meshWithin(model, params, effort.order));
  const order = Math.min(EFFORTS.full.order, Math.max(effort.order, least));
  const reduction =
    kept.get(key) ??
    atBestMesh(model, params, { tried: Math.max(effort.modal, order), most: order }, (mesh) =>
      withTemporaries(() => {
        const system = quietly(() => build(mesh));
        if (orderOf(system) === 0) throw new InputError("This system has no unknowns.");
        const iterated = iteratedMatrix(system);
        const pieces = piecesOf(system, iterated, { ...effort, order });
        const about = {
          symbol: iterated.symbol,
          label: system.label,
          mesh,
          unknowns: unknownsIn(system),
          exact: mesh === params,
        };
        return pieces && { ...about, pieces, triangles: pieces.map(complexSchur) };
      }),
    );
  kept.delete(key);
  kept.set(key, reduction);
  if (kept.size > KEPT) kept.delete([...kept.keys()][0]);
  return reduction;
}

export const eigenvaluesOf = ({ triangles }: Pick<Reduction, "triangles">): ComplexArray =>
  eigenvalueList(triangles.map((T) => [diagonalOf(T)]));

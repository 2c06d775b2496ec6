// The one module that knows numbl. It gets no adapter for files, the network or the system, and compiles nothing.
// Its version is pinned, since the limits and the backslash reach into its runtime.
import { RTV, SessionState, executeCode, type RuntimeValue } from "numbl";
import type { Columns } from "../../../formats/columns";
import { InputError, quote } from "../../../formats/errors";
import { codeOf } from "../scriptText";
import { createBackslash } from "./backslash";
import { FUNCTIONS, IGNORED, MADE_FULL, REFUSED } from "./functions";
import { Budget, LIMITS } from "./limits";

export type Handle = (x: Columns) => Columns | undefined;

export interface ScriptRun {
  printed: string;
  has(name: string): boolean;
  /** Nothing, if it is neither a matrix nor a handle. */
  value(name: string): Columns | Handle | undefined;
}

type Builtin = (outputs: number, given: RuntimeValue[]) => unknown;

interface Runtime {
  $file: string;
  $line: number;
  customBuiltins: Record<string, Builtin | undefined>;
  uihtmlCallbacks: Map<string, { DataChanged: RuntimeValue }>;
  checkCancel(): void;
  output(text: string): void;
  binop(operation: string, a: RuntimeValue, b: RuntimeValue): unknown;
  dispatch(name: string, outputs: number, given: RuntimeValue[]): unknown;
}

const MAIN = "script.m";
/** Every worker must build the same matrices. */
const FIRST_LINE = "rng(0);\n";
/** Only objects can take over an operator, so `A \ B` is run as `A * divisor \ B`, which binds alike. */
const DIVISOR = "speye('divisor')";
/** What an element of a cell or a string array takes. */
const ELEMENT_BYTES = 100;

function columnsOf(value: RuntimeValue | undefined): Columns | undefined {
  if (typeof value === "number" || typeof value === "boolean")
    return { rows: 1, width: 1, values: Float64Array.of(Number(value)) };
  if (typeof value !== "object") return undefined;
  if (value.kind === "complex_number")
    return { rows: 1, width: 1, values: Float64Array.of(value.re), imaginary: Float64Array.of(value.im) };
  if (value.kind === "tensor" && value.shape.length <= 2)
    return { rows: value.shape[0], width: value.shape[1] ?? 1, values: value.data, imaginary: value.imag };
  if (value.kind !== "sparse_matrix") return undefined;
  const { m, n, pr, pi, jc, ir } = value;
  const [values, imaginary] = [pr, pi].map((part) => part?.subarray(0, jc[n]));
  return { rows: m, width: n, values: values as Float64Array, imaginary, sparse: { starts: jc, indices: ir } };
}

const tensorOf = ({ rows, width, values, imaginary }: Columns) => RTV.tensor(values, [rows, width], imaginary);

function weigh(value: RuntimeValue, seen: Set<unknown>): number {
  if (typeof value !== "object" || seen.has(value)) return 8;
  seen.add(value);
  const matrix = value.kind === "tensor" ? { values: value.data, imaginary: value.imag } : columnsOf(value);
  if (matrix) return matrix.values.byteLength * (matrix.imaginary ? 2 : 1);
  const parts =
    "fields" in value
      ? [...value.fields.values()]
      : value.kind === "cell"
        ? value.data
        : value.kind === "struct_array"
          ? value.elements
          : [];
  return parts.reduce((sum: number, part) => sum + weigh(part, seen), 0);
}

function withDivisors(script: string): string {
  const code = codeOf(script);
  return script.replace(/\\/g, (sign, at: number) =>
    code[at] === sign && code[at - 1] !== "." ? `*${DIVISOR}\\` : sign,
  );
}

function plainMessage(error: Error & { position?: number }, source: string): string {
  if (error.name === "SyntaxError") {
    const [found = ""] = /^(\w+|\S)/.exec(source.slice(error.position).replace(`*${DIVISOR}`, "")) ?? [];
    const cause = /^unexpected/i.test(error.message)
      ? `${found ? quote(found) : "the end of the line"} is not expected here`
      : error.message.replace(/,? (found|got).*/, "");
    return `syntax error: ${cause}.`;
  }
  const [, unknown] = /^Undefined function or variable '(.*?)'/.exec(error.message) ?? [];
  if (unknown) return `unknown function or variable ${quote(unknown)}.`;
  if (/call stack|too much recursion/i.test(error.message)) return "the recursion is too deep. Does it never end?";
  return error.message.slice(0, 400).replace(/\.?$/, ".");
}

/** Puts our backslash, and our changes to built-in functions, into a runtime. */
function extend(runtime: Runtime, budget: Budget): void {
  const { customBuiltins } = runtime;
  const call = (name: string, ...given: RuntimeValue[]) => runtime.dispatch(name, 1, given) as RuntimeValue;
  const isSparse = (value: RuntimeValue) => typeof value === "object" && value.kind === "sparse_matrix";
  const full = (value: RuntimeValue) => (isSparse(value) ? call("full", value) : value);
  const wrap = (name: string, around: (original: Builtin) => Builtin) => {
    const wrapped = around((outputs, given) => {
      customBuiltins[name] = undefined;
      try {
        return runtime.dispatch(name, outputs, given);
      } finally {
        customBuiltins[name] = wrapped;
      }
    });
    customBuiltins[name] = wrapped;
  };
  for (const [name, staysSparse] of Object.entries(MADE_FULL))
    wrap(name, (original) => (outputs, given) => {
      const result = original(outputs, given.map(full));
      return staysSparse && isSparse(given[0]) ? call("sparse", result as RuntimeValue) : result;
    });
  for (const name of ["cell", "strings"])
    wrap(name, (original) => (outputs, given) => {
      const sizes = given.flatMap((size) => [...(columnsOf(size)?.values ?? [])]);
      budget.reserve(sizes.reduce((bytes, size) => bytes * size, ELEMENT_BYTES * (sizes.length === 1 ? sizes[0] : 1)));
      return original(outputs, given);
    });

  const backslash = createBackslash();
  const binop = runtime.binop.bind(runtime);
  const divisors = new WeakMap<object, RuntimeValue | undefined>();
  wrap("speye", (original) => (outputs, given) => {
    if (typeof given[0] !== "object" || given[0].kind !== "char") return original(outputs, given);
    const divisor = RTV.classInstance("divisor", []);
    divisors.set(divisor, undefined);
    return divisor;
  });
  runtime.binop = (operation, a, b) => {
    if (typeof b === "object" && divisors.has(b)) {
      divisors.set(b, a);
      return b;
    }
    const matrix = typeof a === "object" ? divisors.get(a) : undefined;
    if (matrix === undefined) return binop(operation, a, b);
    const A = columnsOf(matrix);
    const B = A && A.rows > 1 && A.rows === A.width ? columnsOf(full(b)) : undefined;
    const X = A && B?.rows === A.rows && backslash(A, B);
    if (!X) return binop(operation, matrix, b);
    return isSparse(matrix) && isSparse(b) ? call("sparse", tensorOf(X)) : tensorOf(X);
  };
}

const FILES = Object.entries({
  ...Object.fromEntries(IGNORED.map((name) => [name, `varargout = ${name}(varargin)\nvarargout = cell(1, nargout);`])),
  ...Object.fromEntries(
    REFUSED.map((name) => [
      name,
      `varargout = ${name}(varargin)\nerror('${name} is not available: a script has no access to files, the network, the environment or other programs');`,
    ]),
  ),
  ...FUNCTIONS,
}).map(([name, text]) => ({ name: `${name}.m`, source: `function ${text}\nend` }));

/** Parsing all of them would take longer than most scripts, so each comes only if it is named. Refusals always do. */
function filesFor(source: string): typeof FILES {
  const named = new Set(REFUSED);
  const visit = (text: string) => {
    for (const word of new Set(text.match(/\w+/g))) {
      if (named.has(word)) continue;
      named.add(word);
      if (Object.hasOwn(FUNCTIONS, word)) visit(FUNCTIONS[word]);
    }
  };
  visit(source);
  return FILES.filter(({ name }) => named.has(name.slice(0, -2)));
}

/** Runs a script. Its mistakes, and those of its handles later, are `InputError`s that name the line. */
export function runScript(script: string): ScriptRun {
  const source = FIRST_LINE + withDivisors(script);
  const session = new SessionState();
  const budget = new Budget(() => {
    const seen = new Set();
    return Object.values(session.baseEnv.toRecord()).reduce((sum: number, value) => sum + weigh(value, seen), 0);
  });
  let printed = "";
  let runtime: Runtime | undefined;
  let line = 0;
  // An event is the only way back into a runtime whose script has ended.
  const reentry = RTV.func("reentry", "user");
  // The runtime shows itself only by being stored here, just before the first statement.
  Object.defineProperty(session.baseEnv, "rt", {
    get: () => runtime,
    set(given: Runtime) {
      runtime = given;
      given.checkCancel = () => {
        if (given.$file === MAIN && !budget.broken) line = given.$line;
        budget.check();
      };
      given.output = (text) => void (printed.length <= LIMITS.printed && (printed += text));
      given.uihtmlCallbacks.set(MAIN, { DataChanged: reentry });
      extend(given, budget);
    },
  });

  function guarded<T>(work: () => T, subject = "script"): T {
    try {
      return budget.spend(work);
    } catch (thrown) {
      const error = (budget.broken ?? thrown) as Error & { line?: number; file?: string };
      if (budget.broken && !(error instanceof InputError)) throw error;
      const { file, line: own } = thrown as typeof error;
      const at = (own && (file ?? MAIN) === MAIN ? own : line) - 1;
      const place = subject === "script" && at > 0 ? `, line ${Math.min(at, script.trimEnd().split("\n").length)}` : "";
      throw new InputError(`${subject}${place}: ${plainMessage(error, source)}`);
    }
  }

  const options = { optimization: "0", displayResults: true, session } as const;
  const { variableValues: variables, uihtmlSession } = guarded(() =>
    executeCode(source, options, filesFor(source), MAIN),
  );
  return {
    printed:
      printed.length > LIMITS.printed ? `${printed.slice(0, LIMITS.printed)}\n… and more, which is left out.` : printed,
    has: (name) => Object.hasOwn(variables, name),
    value(name) {
      const value = variables[name] as RuntimeValue | undefined;
      if (typeof value !== "object" || value.kind !== "function") return columnsOf(value);
      return (x) =>
        guarded(() => {
          let image: Columns | undefined;
          reentry.jsFn = () => {
            const y = runtime?.dispatch("feval", 1, [value, tensorOf(x)]) as RuntimeValue;
            image = columnsOf(columnsOf(y)?.sparse ? (runtime?.dispatch("full", 1, [y]) as RuntimeValue) : y);
          };
          uihtmlSession?.dispatchEvent(MAIN, "DataChanged", { data: 0 });
          return image;
        }, name);
    },
  };
}

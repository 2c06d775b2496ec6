import type { Part } from "../formats/arrays/part";
import { valueText } from "../formats/numberText";

export type Value = number | string;
export type Params = Record<string, Value>;

export interface Limits {
  min?: number;
  max?: number;
  /** Exclusive bounds. */
  above?: number;
  below?: number;
  integer?: boolean;
  odd?: boolean;
}

export interface SliderRange {
  min: number;
  max: number;
  /** `log2` stops at 2ᵏ and 1.5·2ᵏ. `log-fine` is logarithmic, with steps of 0.05 above 0.1. */
  scale: "linear" | "log" | "log2" | "log-fine";
  /** For a linear slider. */
  step?: number;
  /** Gives a logarithmic slider a stop at zero. */
  withZero?: boolean;
  /** Added to each stop between the ends: −1 suits a count of interior points. */
  offset?: number;
}

interface Common<P> {
  /** What it means, in a few words. */
  label: string;
  /** In TeX. */
  symbol?: string;
  /** Shown without opening "More". */
  main?: boolean;
  /** The only computation that reads it, where there is just one. */
  only?: "solve" | "spectrum";
  /** Whether it has any effect, given the other parameters. */
  when?(params: P): boolean;
  /** The paper's own rule, which the value `auto` selects. It sees the fixed values and earlier rules. */
  auto?: { rule: string; value(params: P): Value };
  /** The value that other parameters force on it, where they do: as the user's data fix the size of the mesh. */
  forced?(params: P): Value | undefined;
  /** For a constant of a typed text: that text's key, and the line in it. */
  typedIn?: { key: string; line: number };
}

export interface NumberParameter<P = Params> extends Common<P> {
  default: number | "auto";
  valid: Limits;
  slider: SliderRange;
  /** Where the slider's range follows other parameters. */
  sliderFor?(params: P): Partial<SliderRange>;
  /** The seed of a random draw, which gets a button for a new one. */
  isSeed?: boolean;
}

export interface Option {
  value: string;
  label: string;
  /** Other words that choose it. */
  aliases?: readonly string[];
}

export interface ChoiceParameter<P = Params> extends Common<P> {
  default: string;
  options: readonly Option[];
}

/** How a typed formula was understood, in TeX, or where and why it was not. Positions count from 0. */
export interface Reading {
  tex?: string;
  /** How it was read, where it could mean two things. */
  caution?: string;
  mistake?: { position: number; message: string };
}

export interface FormulaParameter<P = Params> extends Common<P> {
  default: string;
  formula: { allowed: string; read(text: string): Reading };
}

/** The half of a file parameter that is loaded on demand. */
export interface FileCodec {
  /** Gives the parameter's value. Throws an `InputError` that names the line and the cause. */
  read(bytes: Uint8Array, name: string, part?: Part): string;
  /** A clean file that reads back as this value. */
  write(value: string): Iterable<string>;
  /** A small file to try, and to copy the layout from. */
  sample(params: Params): string;
}

/** The user's own data. Its value is empty, or a packed `Dataset`. */
export interface DataParameter<P = Params> extends Common<P> {
  default: "";
  file: {
    /** What the file holds, in words that can follow "a file with". */
    content: string;
    /** The kinds of dataset that it takes. */
    kinds: readonly string[];
    /** What it is usually called, in a file that holds several arrays. */
    usual?: readonly string[];
    extension: string;
    /** In bytes. */
    largest: number;
    /** What giving a file sets besides. */
    implies?: Params;
    codec(): Promise<FileCodec>;
  };
}

/** A line `name = number` of a typed text. Lines count from 0. */
export interface TypedConstant extends Partial<Pick<NumberParameter, "symbol" | "label" | "slider" | "valid">> {
  name: string;
  value: number;
  line: number;
}

/** Both count from 0. A mistake of the text as a whole has no line. */
export interface TextMistake {
  line?: number;
  position: number;
  message: string;
}

export interface TextReading {
  /** Those of a text with a mistake too, so that its sliders stay. */
  constants: TypedConstant[];
  mistake?: TextMistake;
  /** The statements as they were understood, in TeX. */
  typeset?: string[];
  /** The options of `method`, where the text decides them. */
  methods?: Option[];
}

/** A text of several lines, whose constants become parameters: see `typed.ts`. */
export interface TextParameter<P = Params> extends Common<P> {
  default: string;
  text: {
    allowed: string;
    /** It is called often, and so remembers its answers. */
    read(text: string): TextReading;
    /** What giving a text sets besides. */
    implies?(text: string): Params;
    /** What an empty editor opens with. */
    starter?: string;
    /** It is a MATLAB script, and so runs only once the user has written or approved it. */
    isProgram?: boolean;
  };
}

export type Parameter<P = Params> =
  NumberParameter<P> | ChoiceParameter<P> | FormulaParameter<P> | DataParameter<P> | TextParameter<P>;

export const isText = <P>(parameter: Parameter<P>): parameter is TextParameter<P> => "text" in parameter;
export const isNumeric = <P>(parameter: Parameter<P>): parameter is NumberParameter<P> => "slider" in parameter;
export const isFormula = <P>(parameter: Parameter<P>): parameter is FormulaParameter<P> => "formula" in parameter;
export const isData = <P>(parameter: Parameter<P>): parameter is DataParameter<P> => "file" in parameter;
export const isChoice = <P>(parameter: Parameter<P>): parameter is ChoiceParameter<P> => "options" in parameter;

/** Options from a record of labels by value. */
export const optionsOf = (labels: Record<string, string>): Option[] =>
  Object.entries(labels).map(([value, label]) => ({ value, label }));

/** A value as the reader sees it: an option by its label. */
export function valueLabel(parameter: Parameter, value: Value): string {
  return (isChoice(parameter) && parameter.options.find((option) => option.value === value)?.label) || valueText(value);
}

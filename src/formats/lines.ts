export interface Line {
  /** From 1. */
  number: number;
  text: string;
}

/** Some lines of a text, held as their numbers. An object for each would take twenty times the text's memory. */
export class Lines {
  private constructor(
    readonly numbers: Int32Array,
    private readonly line: (number: number) => Line,
  ) {}

  /** Lines end in LF, CRLF or CR. */
  static of(text: string): Lines {
    const endsLine = (at: number) =>
      text.charCodeAt(at) === 10 || (text.charCodeAt(at) === 13 && text.charCodeAt(at + 1) !== 10);
    let count = 1;
    for (let at = 0; at < text.length; at++) if (endsLine(at)) count++;
    const starts = new Int32Array(count + 1);
    for (let at = 0, k = 1; at < text.length; at++) if (endsLine(at)) starts[k++] = at + 1;
    starts[count] = text.length + 1;
    const numbers = new Int32Array(count);
    for (let k = 0; k < count; k++) numbers[k] = k + 1;
    return new Lines(numbers, (number) => {
      const end = starts[number] - 1;
      return { number, text: text.slice(starts[number - 1], text.charCodeAt(end - 1) === 13 ? end - 1 : end) };
    });
  }

  get length(): number {
    return this.numbers.length;
  }

  at(index: number): Line {
    return this.line(this.numbers[index]);
  }

  *[Symbol.iterator](): Generator<Line> {
    for (let i = 0; i < this.length; i++) yield this.at(i);
  }

  findIndex(test: (line: Line, index: number) => boolean): number {
    for (let i = 0; i < this.length; i++) if (test(this.at(i), i)) return i;
    return -1;
  }

  filter(test: (line: Line) => boolean): Lines {
    const kept = new Int32Array(this.length);
    let count = 0;
    for (let i = 0; i < this.length; i++) if (test(this.at(i))) kept[count++] = this.numbers[i];
    return new Lines(kept.subarray(0, count), this.line);
  }

  slice(start: number, end?: number): Lines {
    return new Lines(this.numbers.subarray(start, end), this.line);
  }

  map(change: (line: Line) => Line): Lines {
    return new Lines(this.numbers, (number) => change(this.line(number)));
  }
}

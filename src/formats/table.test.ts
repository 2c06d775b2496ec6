import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { measuredSize, measurementsParameter } from "../models/inverse/parameters";
import { measuredValues } from "../models/inverse/measurements";
import { headerOf, identityOf, packDataset, unpackDataset } from "./dataset";
import { readData } from "../model/data";
import { measurementFile } from "../models/inverse/measurementFile";
import { readTable } from "./table";

const bytesOf = (text) => (typeof text === "string" ? new TextEncoder().encode(text) : text);
const numbersOf = (text) => [...readTable(bytesOf(text)).values];
const read = (text) => measurementFile.read(bytesOf(text), "data.csv");
const atNodes = (text, nx = 7) => [...measuredValues(read(text), nx, 1).values];

const PAIRS = [0.5, 0.25, 1.5, -1.125, 2.5, 0.001];

describe("a table as people save it", () => {
  test.each([
    "0.5,0.25\n1.5,-1.125\n2.5,1e-3",
    "x;u\r\n0,5;0,25\r\n1,5;-1,125\r\n2,5;1,0E-03\r\n",
    "\ufeffRun 3, 12.05.2024;;\n;;\nx;u;\n0,5;0,25;\n;;\n1,5;−1,125;\n2,5;0,001;\n",
    'sep=,\n"x","u"\n"0,5","0,25"\n"1,5", "-1,125"\n"2,5","0,001"',
    '# made on a 5" rod\n% more\n  0.5   0.25\n 1.5 -1.125\n\n2.5 1.0D-3\n\x1a',
    "x\tu\r0,5\t0,25\r1,5\t-1,125\r2,5\t0,001\r",
    "0,5 0,25\n1,5 -1,125\n2,5 0,001",
    '"A title that never closes\n,x,u\n,.5, +.25,\n,1.5, -1.125,\n,2.5, 0.001,',
    "21.12.2026\nx (m) u (K)\n0.5 0.25\n1.5 -1.125\n2.5 0.001",
    "```csv\nx,u\n０．５,0.25\n1.5,－1.125\n2.5,0.001\n```",
    ",x,u\n0,0.5,0.25\n1,1.5,-1.125\n2,2.5,0.001",
    '"";"x";"u"\n"1";0,5;0,25\n"2";1,5;-1,125\n"3";2,5;0,001',
    Buffer.from("\ufeffx;θ\n0,5;0,25\n1,5;-1,125\n2,5;0,001", "utf16le"),
    Buffer.from("x;°C ± 1\n0,5;0,25\n1,5;-1,125\n2,5;0,001", "latin1"),
  ])("%j", (text) => expect(numbersOf(text)).toEqual(PAIRS));

  test.each([
    ["value\n0,5\n0,25\n1,125", [0.5, 0.25, 1.125]],
    ["Rod 2, run 7\nu at T = 1.0\n0.5\n\n0.25\n1.125", [0.5, 0.25, 1.125]],
    ["0.5,0.25,1.125,", [0.5, 0.25, 1.125]],
    ["u;0,5;0,25;1,125", [0.5, 0.25, 1.125]],
    ["1.234,5;2\n1.500;3", [1234.5, 2, 1500, 3]],
    ['"1,234.5"\n"1,500"', [1234.5, 1500]],
  ])("%j", (text, values) => expect(numbersOf(text)).toEqual(values));

  test.each([
    ["x,u\n0.5,1\n1.5,\n2.5,3", /Line 3: there is a gap/],
    ["0.5,1\n1.5,2,7\n2.5,3", /Line 2: it has more values/],
    ["0.5,1\n1.5,oops\n2.5,3", /Line 2: "oops" is not a number/],
    ["0.5,n/a\n1.5,2\n2.5,3", /Line 1: "n\/a" is not a number/],
    ["u\nNaN\n0.5\n0.7", /Line 2: "NaN"/],
    ["0.1O\n0.5\n0.7", /Line 1: "0.1O"/],
    ["0.5\n#N/A\n0.7", /Line 2: "#N\/A"/],
    ["0.5\n1.2.3\n0.7", /Line 2: "1.2.3"/],
    ["0.5\n1e999", /Line 2: "1e999" is too large/],
    ["1,5\n2,5\n3,5", /Line 1: "1,5" may be one number/],
    ["1,234\n1,456", /Line 1: "1,234" may have a decimal mark or a thousands/],
    ["x;u\n0,5;1\n1,5;2\n0,5;3", /Line 4: x = 0.5 is repeated from line 2/],
    ["1;0,5\n4;0,7\n2;0,1", /Line 2: x = 4 lies outside/],
    ["1;2;3\n1;2;3\n1;2;3\n1;2;3", /Which are x and the value/],
    ['u\n""\n0.5\n0.7', /Line 2: there is a gap/],
    ["u\nabout 0.2\n0.5\n0.7", /Line 2: "about 0.2"/],
    ["<0.01\n0.5\n0.7", /Line 1: "<0.01"/],
    ["x,u\n0.5,\n1.5,\n2.5,", /Line 2: the heading names two columns/],
    ["0.4 0.5\n0.8 1\n1.1 1.5\n0.9 2\n0.6 2.5", /Line 1: the second column is evenly spaced/],
    ["x,u\n", /no numbers/],
    ["PK\x03\x04", /zip file is cut off/],
  ])("%j is refused", (text, message) => expect(() => read(text)).toThrow(message));

  test("a square table is refused by a model in one dimension", () =>
    expect(readData(measurementsParameter(1), bytesOf("1 2 3\n4 5 6\n7 8 9"), "plate.txt")).rejects.toThrow(
      /plate.txt: It has 3 rows of 3.*one column/,
    ));

  test("a file past the limit is refused unread", () =>
    expect(readData(measurementsParameter(1), new Uint8Array(20e6 + 1), "big.csv")).rejects.toThrow(/big.csv.*20 MB/));
});

test("order, orientation and end points do not change measurements", () => {
  const clean = atNodes("0.5,1\n1.5,3\n2.5,2");
  expect(clean[3]).toBeCloseTo(3 - (Math.PI / 2 - 1.5), 14);
  expect(atNodes("2.5,2\n3.1416,0\n0,0\n0.5,1\n1.5,3")).toEqual(clean);
  expect(atNodes("x,0.5,1.5,2.5\nu,1,3,2")).toEqual(clean);
  expect(atNodes("u (K);x (m)\n1;0,5\n3;1,5\n2;2,5")).toEqual(clean);
  expect(measuredSize(read("0.1 0.2 0.1"), 1)).toBe(3);
});

test("data that do not vanish at the ends get a warning, and a sine gets none", () => {
  const column = (f) => Array.from({ length: 30 }, (_, i) => f(((i + 1) * Math.PI) / 31)).join("\n");
  expect(measuredValues(read(column(Math.cos)), 30, 1).warnings).toHaveLength(1);
  expect(measuredValues(read(column(Math.sin)), 30, 1).warnings).toEqual([]);
  const sparse = [1, 2, 3, 4, 5, 6, 7, 8].map((i) => [0.35 * i, Math.sin(0.35 * i) + Math.sin(0.7 * i)]).join("\n");
  expect(measuredValues(read(sparse), 64, 1).warnings).toEqual([]);
  expect(measuredValues(read(measurementFile.sample({ example: "smooth-2d", nx: 48 })), 48, 2).warnings).toEqual([]);
});

test.each([
  ["0,0.9\n0.5,0.4\n1,0.8\n1.5,1\n2,0.9\n2.5,0.6\n3.1416,0", /do not fall to zero/],
  ["0.2,0.3\n0.4,0.5\n0.6,0.5\n0.8,0.3\n1,0", /cover only x = 0.200 to 1 /],
  ["0\n0.5\n0.8\n0.5\n0", /leave out the boundary/],
])("%j gets a warning", (text, warning) => expect(measuredValues(read(text), 5, 1).warnings.join()).toMatch(warning));

test("the summary says what was read, and what was skipped", () => {
  expect(headerOf(read("Rod\nu\n0,5\n\n0,25\n0,125")).summary).toBe(
    "3 values from 0.125 to 0.5 (decimal commas, from line 3, 1 empty or comment line skipped)",
  );
});

test("any column of numbers survives writing, in either convention", () => {
  const columns = fc.array(
    fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0),
    { minLength: 2 },
  );
  fc.assert(
    fc.property(columns, (values) => {
      const packed = read(values.join("\n"));
      expect([...unpackDataset(packed, () => true).reals]).toEqual(values);
      expect(headerOf(read([...measurementFile.write(packed)].join(""))).checksum).toBe(headerOf(packed).checksum);
      expect(numbersOf(values.map((x) => `${x};`.replace(".", ",")).join("\r\n"))).toEqual(values);
    }),
    { seed: 1 },
  );
});

test("mangled text ends in finite numbers or in a message", () => {
  const pieces = fc.array(fc.constantFrom(...'0127.,;"-e #x\t\n\n'), { maxLength: 40 });
  fc.assert(
    fc.property(pieces, (characters) => {
      try {
        return (
          unpackDataset(
            read(characters.join("")),
            ({ header, reals }) => reals.length === header.rows * header.columns,
          ) && true
        );
      } catch (error) {
        return error.name === "InputError" && !/damaged/.test(error.message);
      }
    }),
    { seed: 2, numRuns: 3000 },
  );
});

test("packed data notice a cut and a changed character", () => {
  const packed = packDataset({ kind: "values", name: "ü", summary: "", rows: 3, columns: 1 }, [1, 2, 3], [7]);
  expect([...unpackDataset(packed, () => true).integers]).toEqual([7]);
  expect(headerOf(packed.slice(0, -1))).toBeUndefined();
  const start = identityOf(packed).length;
  expect(() => unpackDataset(`${packed.slice(0, start)}B${packed.slice(start + 1)}`, () => true)).toThrow(/damaged/);
});

describe("a column as pandas saves it", () => {
  const values = [0.259, 0.5, 0.707, 0.5];
  const warningsOf = (text, nx) => measuredValues(read(text), nx, 1).warnings.join();

  test("with row numbers, its heading is no gap", () => {
    const text = [",0", ...values.map((value, i) => `${i},${value}`)].join("\n");
    expect([numbersOf(text), readTable(bytesOf(text)).caution]).toEqual([values, undefined]);
  });

  test("a label or an empty line that could be a value is named", () => {
    expect(warningsOf([0, ...values].join("\n"), 5)).toMatch(/line 1, "0", is read as data/);
    expect(warningsOf("0.5\n0.87\n\n0.87\n0.5", 4)).toMatch(/line 3 is empty/);
    expect(readTable(bytesOf(values.join("\n\n"))).caution).toBeUndefined();
  });
});

test("pairs keep the user's points, and say when most of them go unused", () => {
  const pairs = (n) => Array.from({ length: n }, (_, i) => (i * Math.PI) / (n - 1)).map((x) => `${x};${Math.sin(x)}`);
  const [few, many] = [41, 1001].map((n) => measuredValues(read(pairs(n).join("\n")), 64, 1));
  expect([few.points.x.length, few.warnings]).toEqual([41, []]);
  expect(many.warnings).toEqual([expect.stringMatching(/Only 12\d of your 1001 rows/)]);
});

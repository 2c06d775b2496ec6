import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { gzipSync, strToU8, zipSync } from "fflate";
import { expect, onTestFinished, test } from "vitest";
import { needProgram } from "../../../scripts/outsidePrograms";
import { withDataRead } from "../../model/data";
import { measurementFile } from "../../models/inverse/measurementFile";
import { CODECS } from "../../models/own-problem/files";
import { unpackMatrix } from "../../models/own-problem/storedMatrix";
import { findModel } from "../../models/registry";
import { columnOf } from "../columns";
import { headerOf, unpackDataset } from "../dataset";
import { matPieces } from "../matWriter";
import { npyBytes } from "../npy";
import { asTable } from "./item";
import { openArrays } from "./open";

const K = [4, -1, 0, 2, 0, 5, -3, 0, 7, 0, 6, 0, 0, 0, 1, 8];
const TRANSPOSED = K.map((_, k) => K[4 * (k % 4) + (k >> 2)]);
const bytesOf = (file) => (typeof file === "string" ? strToU8(file) : file);
const usual = ["K", "Problem.A"];
const packed = (file, wanted?) => CODECS.matrix.read(bytesOf(file), "file", { wanted, usual });
function entries(file, wanted?) {
  const { values, imaginary = [] } = asTable(unpackMatrix(packed(file, wanted)));
  return [...values, ...imaginary];
}
const measured = (file, wanted?) => [
  ...unpackDataset(measurementFile.read(bytesOf(file), "file", { wanted }), () => true).reals,
];
const mat = (variables) => Buffer.concat(matPieces(variables));
const square = (values) => ({ rows: 4, width: 4, values: Float64Array.from(values) });
const vector = (...values) => columnOf(Float64Array.from(values));

function written(program, args) {
  const folder = mkdtempSync(join(tmpdir(), "pintlab-arrays-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  execFileSync(program, args(folder), { stdio: "pipe" });
  return Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));
}

/** Changed bytes and a cut end in sound data or in a message. */
function fuzz(file, numRuns) {
  const place = fc.nat(file.length - 1);
  const changes = fc.array(fc.tuple(place, fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 32, 48, 57, 127, 255))), {
    maxLength: 4,
  });
  const survives = (list, end) => {
    const bytes = Uint8Array.from(file).subarray(0, end ?? undefined);
    for (const [at, byte] of list) bytes[at] = byte;
    for (const read of [() => unpackMatrix(packed(bytes)), () => measured(bytes)]) {
      try {
        read();
      } catch (error) {
        if (error.name !== "InputError" || /stored data/.test(error.message)) throw error;
      }
    }
  };
  fc.assert(fc.property(changes, fc.option(place, { freq: 2 }), survives), { seed: 3, numRuns });
}

test("what NumPy and SciPy write is read, and survives damage", { timeout: 60_000 }, ({ skip }) => {
  const python = needProgram(
    { names: ["python3"], from: "Debian's python3-scipy", probe: ["-c", "import scipy"] },
    skip,
  );
  const files = written(python, (folder) => ["src/formats/arrays/samples.py", folder]);
  const matrices = Object.entries(files).filter(([name]) => /^(real|complex)/.test(name));
  expect(matrices).toHaveLength(32);
  for (const [name, file] of matrices) {
    expect(entries(file), name).toEqual(name.startsWith("real") ? K : [...K, ...TRANSPOSED]);
    fuzz(file, 100);
  }
  expect(() => packed(files["version4.mat"])).toThrow(/MATLAB 4.*save -v7/);
  expect(() => packed(files["pickled.npy"])).toThrow(/pickled.*save_npz/);
});

test("what Octave writes is read", { timeout: 60_000 }, ({ skip }) => {
  const octave = needProgram({ names: ["octave-cli"], from: "Debian's octave" }, skip);
  const script = `A = reshape([${K}], 4, 4)'; K = sparse(A); c = {"text", A + i * A'}; s(2).L = K != 0;
    save -v6 6.mat; save -v7 7.mat; save -text text.mat`;
  const files = written(octave, (folder) => ["--eval", `cd ${folder}; ${script}`]);
  for (const file of [files["6.mat"], files["7.mat"]]) {
    expect([entries(file), entries(file, "A"), entries(file, "c{2}")]).toEqual([K, K, [...K, ...TRANSPOSED]]);
    expect(entries(file, "s(2).L")).toEqual(K.map((value) => Number(value !== 0)));
    fuzz(file, 300);
  }
  expect(() => packed(files["text.mat"])).toThrow(/Octave’s own text.*save -v7/);
});

const BOEING = `A symmetric matrix, in fields that touch
             4             1             1             1             1
RSA                        2             2             3             0
(3I1)           (3I1)           (1P,3D8.2)          (2F4.1)
F                          1             0
134
122
2.00D+00-1.5-001  300.00
 1.0 2.0
`;

test("Harwell–Boeing follows Fortran's rules for fields", () => {
  expect(entries(BOEING)).toEqual([2, -0.15, -0.15, 30]);
  expect(() => packed(BOEING.replace("RSA", "RSE"))).toThrow(/Line 3.*finite elements/);
  fuzz(bytesOf(BOEING), 1000);
});

test.each([
  ["1 1 2.5\n2 1 -1\n2 2 1\n1 2 3\n2 2 1", [2.5, 3, -1, 2]],
  ["col;row;value\n0;0;2,5\n0;1;-1\n1;0;3", [2.5, 3, -1, 0]],
  ["value,row,col\n2.5,1,1\n-1,2,1\n3,1,2", [2.5, 3, -1, 0]],
  ["2 2 4\n1 1 1\n1 2 2\n2 1 3\n2 2 4", [1, 2, 3, 4]],
  ["1 1 1 2\n2 2 3 4", [1, 0, 0, 3, 2, 0, 0, 4]],
  ["0,1\n1.5,2\n3,4", [1.5, 2, 3, 4]],
  [",0,1\n0,1.5,2\n1,3,4", [1.5, 2, 3, 4]],
])("the table %j is a matrix", (text, values) => expect(entries(text)).toEqual(values));

test("a table with two readings is not guessed at", () => {
  const text = "1 1 2\n2 1 3\n2 2 4";
  expect(() => packed(text)).toThrow(/"dense".*"triplets"/);
  expect([entries(text, "dense"), entries(text, "triplets")]).toEqual([
    [1, 1, 2, 2, 1, 3, 2, 2, 4],
    [2, 0, 3, 4],
  ]);
  expect(headerOf(packed(text, "triplets")).caution).toMatch(/one triangle/);
});

test("a program says which variable is which, unless the names do", async () => {
  const file = mat({
    K: square(TRANSPOSED),
    M: square(K),
    E: square(K),
    u0: vector(1, 2, 3, 4),
    f: vector(0, 0, 1, 0),
  });
  const given = { stiffness: file, mass: file, initialVector: file, damping: { file, part: "E" } };
  const read = await withDataRead(findModel("own-problem"), given);
  expect(Object.keys(given).map((key) => /\((\w+)\)$/.exec(headerOf(read[key]).summary)[1])).toEqual([
    "K",
    "M",
    "u0",
    "E",
  ]);
  await expect(withDataRead(findModel("own-problem"), { damping: file })).rejects.toThrow(/Which array.*"E" \(4 × 4\)/);
  expect(() => packed(file, "Q")).toThrow(/no array "Q"/);
});

const PAIRS = [0.5, 0.25, 1.5, 1, 2.5, 0.5];

function workbook(rows) {
  const parts = {
    "workbook.xml": '<workbook><sheet name="Empty" r:id="b"/><sheet name="Rod &amp; bar" r:id="a"/></workbook>',
    "_rels/workbook.xml.rels":
      '<Relationship Id="a" Target="/xl/worksheets/1.xml"/><Relationship Id="b" Target="worksheets/2.xml"/>',
    "sharedStrings.xml": "<sst><si><t>x</t></si><si><r><t>sig</t></r><r><t>ma</t></r></si></sst>",
    "styles.xml": '<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs>',
    "worksheets/1.xml": `<sheetData>${rows}</sheetData>`,
    "worksheets/2.xml": "<sheetData/>",
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [`xl/${name}`, strToU8(xml)])));
}

const SHEET = `<row r="1"><c r="B1" s="1"><v>46000</v></c></row>
<row r="3"><c r="B3" t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="inlineStr"><is><t>u</t></is></c></row>
${[0, 2, 4].map((k) => `<row><c r="B${4 + k / 2}"><v>${PAIRS[k]}</v></c><c><v>1E-2</v></c><c><f>A1</f><v>${PAIRS[k + 1]}</v></c></row>`).join("")}`;

test("measurements come from a sheet, from vectors and from among other columns", () => {
  expect(measured(workbook(SHEET))).toEqual(PAIRS);
  expect(measured(workbook(SHEET), "Rod & bar:u")).toEqual([0.25, 1, 0.5]);
  expect(() => measured(workbook(SHEET.replace("<v>1</v></c></row>", "</c></row>")))).toThrow(/Line 5.*UNCALCULATED/);
  expect(measured(mat({ u: vector(0.25, 1, 0.5), x: vector(0.5, 1.5, 2.5), T: vector(1) }))).toEqual(PAIRS);
  expect(measured(npyBytes(Float64Array.from(PAIRS), [3, 2]))).toEqual(PAIRS);
  const two = "x,before,after\n0.5,1,0.25\n1.5,1,1\n2.5,1,0.5";
  expect(() => measured(two)).toThrow(/"x,before", "x,after"/);
  expect([measured(two, "x,after"), measured(two, "1,3")]).toEqual([PAIRS, PAIRS]);
  expect(() => measured(npyBytes(Float64Array.of(1, NaN)))).toThrow(/row 2 and column 1 is NaN/);
});

test("remarks are left out, and a column without numbers is never passed over in silence", () => {
  expect(measured('id,x,u,note\nA,0.5,0.25,\nB,1.5,1,"seen, twice"\nC,2.5,0.5,')).toEqual(PAIRS);
  expect(() => measured("x,u,sigma\n0.5,NaN,0.1\n1.5,NaN,0.1\n2.5,NaN,0.1")).toThrow(/"NaN" is not a number/);
  expect(() => measured("x,u,sigma\n0.5,1 kelvin,0.1\n1.5,2 kelvin,0.1")).toThrow(/not a number/);
  expect(() => measured("u\nT=0,5\nT=0,7")).toThrow(/not a number/);
  const cautionOf = (text) => headerOf(measurementFile.read(bytesOf(text), "file")).caution;
  expect(cautionOf("x,u,sigma\n0.5,,0.1\n1.5,,0.1")).toMatch(/"u" has no numbers/);
  expect(cautionOf("x,u\n0.5,warm\n1.5,cold")).toMatch(/headed as x/);
});

test("the time of a signal is found by its heading", () =>
  expect(headerOf(CODECS.signal.read(bytesOf("g;t\n3;0\n4;1"), "g.csv")).span).toEqual([0, 1]));

test("a mangled sheet ends in numbers or in a message", () =>
  fc.assert(
    fc.property(fc.nat(SHEET.length), fc.nat(9), fc.stringMatching(/^[<>/"0-9A-Ccrv&;# ]{0,5}$/), (at, cut, text) => {
      try {
        return measured(workbook(SHEET.slice(0, at) + text + SHEET.slice(at + cut))).every(Number.isFinite);
      } catch (error) {
        return error.name === "InputError";
      }
    }),
    { seed: 4, numRuns: 500 },
  ));

test.each([
  ["MATLAB 7.3 MAT-file", /7\.3.*save -v7/],
  ["\x89HDF\r\n\x1a\n", /HDF5.*h5py/],
  ["\xd0\xcf\x11\xe0", /\.xls.*soffice/],
  ["PAR1\x15", /Parquet.*read_parquet/],
  ['{"x": [1, 2]}', /JSON.*read_json/],
  ["\x07\x01\0\0\x05", /unknown format/],
])("%j is named, with a way to convert it", (start, message) =>
  expect(() => packed(Buffer.from(start, "latin1"))).toThrow(message),
);

test("the cap on unpacking holds for all members and layers together", () => {
  const member = gzipSync(new Uint8Array(6e5).fill(32));
  expect(openArrays(zipSync({ a: member }), 1e6)).toHaveLength(1);
  expect(() => openArrays(zipSync({ a: member, b: member }), 1e6)).toThrow(/limit of 1 MB after decompression/);
  expect(() => openArrays([1, 2, 3, 4, 5].reduce((bytes) => gzipSync(bytes), member))).toThrow(/nested/);
});

// Formats that are not read, each with a way to convert it.
import { textAt } from "./item";

const viaPandas = (reader: string, file: string) =>
  `Convert it in Python: pandas.${reader}("${file}").to_csv("data.csv", index=False)`;
const RESAVE = "Convert it in MATLAB or Octave: load old.mat; save -v7 new.mat";
const AS_XLSX = "Save it as .xlsx or CSV, or run: soffice --convert-to xlsx FILE";
const unpackWith = (command: string) => `Unpack it first: ${command} FILE`;

/** By their first bytes, in hexadecimal. */
const SIGNATURES: [RegExp, string, string][] = [
  [/^4d41544c414220372e33/, "a MATLAB 7.3 file, which is HDF5", "Convert it in MATLAB: load old.mat; save -v7 new.mat"],
  [
    /^894844460d0a/,
    "an HDF5 or NetCDF-4 file",
    'Convert it in Python: numpy.save("a.npy", h5py.File("data.h5")["NAME"][()])',
  ],
  [
    /^4344460[125]/,
    "a NetCDF file",
    'Convert it in Python: numpy.save("a.npy", xarray.open_dataset("data.nc")["NAME"])',
  ],
  [/^4f63746176652d312d/, "a binary file of Octave’s", RESAVE],
  [/^[0-3][0-9a-f]000000.{6}00.{6}000[01]000000..000000/, "a MATLAB 4 file", RESAVE],
  [/^d0cf11e0/, "an Excel 97 (.xls) file, or a workbook with a password", AS_XLSX],
  [/^504152311[59]/, "a Parquet file", viaPandas("read_parquet", "data.parquet")],
  [/^4152524f573100/, "an Arrow or Feather file", viaPandas("read_feather", "data.feather")],
  [
    /^800[2-5]/,
    "a Python pickle, which is never loaded",
    'Save the array with numpy.save("a.npy", a), or scipy.sparse.save_npz',
  ],
  [/^(524458[23]0a|580a0000)/, "a file of R’s", 'Convert it in R: write.csv(readRDS("data.rds"), "data.csv")'],
  [
    /^00127b50/,
    "a binary PETSc matrix",
    "Convert it in MATLAB or Octave: K = PetscBinaryRead('FILE'); save -v7 K.mat K",
  ],
  [
    /^53514c69746520666f726d6174203300/,
    "an SQLite database",
    'Convert it: sqlite3 -csv FILE "select * from TABLE" > data.csv',
  ],
  [/^425a683.314159/, "a bzip2 file", unpackWith("bunzip2")],
  [/^fd377a585a/, "an xz file", unpackWith("unxz")],
  [/^28b52ffd/, "a Zstandard file", unpackWith("unzstd")],
  [/^1f9d/, "a compressed .Z file", unpackWith("uncompress")],
  [/^377abcaf/, "a 7-Zip archive", unpackWith("7z x")],
  [/^526172211a/, "a RAR archive", unpackWith("unrar x")],
  [/^255044462d/, "a PDF document", "Copy the numbers out of it, and paste them"],
  [/^(89504e47|ffd8ff|474946383[79]61)/, "a picture", "Give the numbers themselves, as CSV"],
];

const message = (what: string, remedy: string) => `This is ${what}. ${remedy}`;

export function foreignBinary(bytes: Uint8Array): string | undefined {
  const start = Array.from(bytes.subarray(0, 24), (byte) => byte.toString(16).padStart(2, "0")).join("");
  const [, what, remedy = ""] = SIGNATURES.find(([pattern]) => pattern.test(start)) ?? [];
  return what && message(what, remedy);
}

export function foreignArchive(members: Map<string, Uint8Array>): string | undefined {
  if (members.has("xl/workbook.bin")) return message("a binary Excel workbook (.xlsb)", AS_XLSX);
  if (members.has("mimetype") && members.has("content.xml")) return message("an OpenDocument file (.ods)", AS_XLSX);
  if (members.has("Index/Document.iwa")) return message("a file of Apple’s Numbers", "Export it as Excel or CSV.");
  if (members.has("word/document.xml"))
    return message("a Word document", "Copy the numbers out of it, and paste them.");
  return undefined;
}

/** @param start The first lines, decoded. */
export function foreignText(start: string, bytes: Uint8Array): string | undefined {
  if (/^\s*(\{\s*"|\[\s*[[{\d-])[^]*["\d\]],/.test(start) && /[\]}]\s*$/.test(textAt(bytes.subarray(-20))))
    return message("JSON", viaPandas("read_json", "data.json"));
  if (/^\s*<(\?xml|!doctype|html)/i.test(start))
    return message("a web page or XML", "If a download went wrong, fetch the file again; or else save it as CSV.");
  // One real matrix in Octave's text is a table under comments. Several would run together.
  const [, type] = /^# name: .*\r?\n# type: (.*)/m.exec(start) ?? [];
  if (
    type &&
    (!/^(sparse )?matrix$/.test(type) || /^# ndims/m.test(start) || textAt(bytes).split("# name: ", 3).length > 2)
  )
    return message("Octave’s own text format", "Convert it in Octave: load old.mat; save -v7 new.mat");
  if (start.replace(/\0+$/, "").includes("\0"))
    return message(
      "a binary file of an unknown format",
      "Save it as CSV, Matrix Market, .mat (save -v7) or .npy (numpy.save).",
    );
  return undefined;
}

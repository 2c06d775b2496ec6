// usage: read.ts <path>. Prints the time and the memory that reading one matrix, or measurements in CSV, takes.
import { readFileSync } from "node:fs";
import { measurementFile } from "../src/models/inverse/measurementFile";
import { CODECS } from "../src/models/own-problem/files";

const [idle, start] = [process.memoryUsage.rss(), performance.now()];
const bytes = readFileSync(process.argv[2]);
(process.argv[2].endsWith(".csv") ? measurementFile : CODECS.matrix).read(bytes, "file");
const [seconds, peak] = [(performance.now() - start) / 1000, process.resourceUsage().maxRSS * 1024];
console.log(JSON.stringify({ seconds, bytes: peak - idle, metrics: { size: bytes.length } }));

// Fills `dist` with what the package holds: one script, the grammars, and the licences of all that is in them.

import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import assembly from "./grammar/assembly.js";
import prm from "./grammar/prm.js";

/** @param {string} title @param {string} folder */
function licences(title, folder) {
  const names = readdirSync(folder).filter((name) => /^licen[cs]e/i.test(name));
  if (names.length === 0) throw new Error(`${title} is bundled, but has no licence file`);
  return names.map((name) => `===== ${title}: ${name} =====\n\n${readFileSync(join(folder, name), "utf8")}\n`);
}

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");

const { metafile } = await build({
  entryPoints: ["src/extension.js"],
  outfile: "dist/extension.cjs",
  bundle: true,
  external: ["vscode"],
  platform: "node",
  target: "node20",
  minify: true,
  metafile: true,
});

const bundled = new Set(Object.keys(metafile.inputs).flatMap((path) => path.match(/.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
const theirs = [...bundled].sort().flatMap((folder) => licences(folder.replace(/.*node_modules\//, ""), folder));
writeFileSync("dist/LICENSES.txt", [...licences("eclock", "../.."), ...theirs].join(""));
writeFileSync("dist/assembly.tmLanguage.json", JSON.stringify(assembly));
writeFileSync("dist/prm.tmLanguage.json", JSON.stringify(prm));

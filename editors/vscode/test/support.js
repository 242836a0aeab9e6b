import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

export const repository = fileURLToPath(new URL("../../..", import.meta.url));
export const eclock = process.env.ECLOCK ?? join(process.env.CARGO_TARGET_DIR ?? join(repository, "target"), "debug/eclock");
export const run = (...args) => execFileSync(eclock, args, { encoding: "utf8" });

/** A folder of the given files, which goes when the test ends. */
export function folderOf(test, files) {
  const folder = mkdtempSync(join(tmpdir(), "eclock-"));
  test.after(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** Gives a function that colours text with the editor's own engine, as `kind<text>` for each token. */
export async function colourer(source) {
  await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));
  const grammar = await new textmate.Registry({ onigLib: oniguruma, loadGrammar: () => source }).loadGrammar(source.scopeName);
  return (text) => {
    let state = textmate.INITIAL;
    const lines = text.split("\n").map((line) => {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
      state = ruleStack;
      return tokens.flatMap(({ startIndex, endIndex, scopes }) => {
        const [scope, text] = [scopes.at(-1), line.slice(startIndex, endIndex).trim()];
        const kind = scope.match(/^(comment|string)/)?.[0] ?? scope.split(".").at(-2);
        return scopes.length === 1 || kind === "operator" ? [] : `${kind}<${text}>`;
      });
    });
    return lines.map((tokens) => tokens.join(" ")).join("\n");
  };
}

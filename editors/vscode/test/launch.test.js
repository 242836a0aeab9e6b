import assert from "node:assert/strict";
import { chmodSync, readFileSync } from "node:fs";
import { delimiter, join, relative } from "node:path";
import { test } from "node:test";
import { findExecutable, lacksCpu, listMachines } from "../src/executable.js";
import { isAssembly, programOf } from "../src/files.js";
import { withSettings } from "../src/launch.js";
import { Workbench } from "../src/workbench.js";
import { eclock, folderOf, repository, run } from "./support.js";

test("the executable is found on the PATH, in cargo's folder or by the setting, and never by a relative folder", (t) => {
  const folder = folderOf(t, { "bin/eclock": "", "text/eclock": "" });
  const found = join(folder, "bin/eclock");
  chmodSync(found, 0o755);
  const nowhere = { PATH: relative(".", join(folder, "bin")), CARGO_HOME: join(folder, "text") };
  assert.equal(findExecutable("", folder, nowhere), undefined);
  assert.equal(findExecutable("", folder, { ...nowhere, CARGO_HOME: folder }), found);
  assert.equal(findExecutable("", folder, { ...nowhere, PATH: ["text", "bin"].map((it) => join(folder, it)).join(delimiter) }), found);
  assert.equal(findExecutable(found, undefined, nowhere), found);
  assert.equal(findExecutable("${workspaceFolder}/bin/eclock", folder, nowhere), found);
  assert.equal(findExecutable(relative(".", found), undefined, nowhere), undefined);
  assert.equal(findExecutable(join(folder, "bin"), folder, nowhere), undefined);
});

test("a CodeWarrior project's files stand for the project", (t) => {
  const cases = {
    "lab/Sources/main.asm": [" XREF lcd", "lab"],
    "lab/Sources/lib/lcd.asm": ["code: SECTION", "lab"],
    "lab/Sources/included.asm": [" RTS", "lab"],
    "lab/Sources/derivative.inc": ["", "lab"],
    "lab/prm/Project.prm": ["", "lab"],
    "lab/Sources/other.asm": [" ABSENTRY Entry\n; XREF x", "lab/Sources/other.asm"],
    "bare/sources/linked.asm": ["code SECTION", "bare"],
    "bare/sources/alone.asm": ["* SECTION one\n NOP ; XREF", "bare/sources/alone.asm"],
    "loose.asm": [" XREF x", "loose.asm"],
    "loose.inc": ["", undefined],
  };
  const folder = folderOf(t, Object.fromEntries(Object.entries(cases).map(([name, [text]]) => [name, text])));
  for (const [name, [, program]] of Object.entries(cases)) {
    assert.equal(programOf(join(folder, name)), program && join(folder, program), name);
  }
});

test("other languages keep their .s and .inc files", (t) => {
  const folder = folderOf(t, { "ours/MAIN.ASM": "", "theirs/main.c": "" });
  const names = ["ours/io.inc", "ours/lib/io.S", "ours/notes.txt", "theirs/start.s"];
  assert.deepEqual(names.map((name) => isAssembly(join(folder, name), false)), [true, true, false, false]);
  assert.deepEqual(names.map((name) => isAssembly(join(folder, name), true)), [true, true, false, true]);
});

test("the settings fill in a launch, whose own words win", () => {
  const settings = { cpu: "", machine: "my.toml", dialect: "as12", include: ["lib"], define: [], allow: ["cpu"] };
  assert.deepEqual(withSettings({ program: "a.asm", cwd: "/else", args: ["--pc=1"] }, settings, "/root"), {
    program: "a.asm",
    cwd: "/else",
    machine: "/root/my.toml",
    dialect: "as12",
    include: ["/root/lib"],
    allow: ["cpu"],
    args: ["--pc=1"],
  });
  const launch = withSettings({ program: "/lab/a.asm", cpu: "6800", dialect: "motorola" }, settings, undefined);
  assert.deepEqual([launch.cwd, launch.cpu, launch.machine, launch.dialect], ["/lab", "6800", undefined, "motorola"]);
});

test("the machine is asked for only when nothing tells the CPU", async (t) => {
  const cwd = folderOf(t, { "müte.asm": " ORG 0\n NOP", "told.asm": " CPU 6811\n ORG 0\n BRA *", "wrong.asm": " CPU 6811\n NOPE" });
  const answers = ["müte.asm", "told.asm", "wrong.asm"].map((program) => lacksCpu(eclock, { program, cwd }));
  assert.deepEqual(await Promise.all(answers), [true, false, false]);
});

test("the manifest's version, CPUs and dialects are the command's", async () => {
  const { version, contributes } = JSON.parse(readFileSync(join(repository, "editors/vscode/package.json"), "utf8"));
  const choices = (key) => contributes.configuration.properties[`eclock.${key}`].enum.slice(1);
  const machines = await listMachines(eclock);
  assert.equal(run("--version").trim(), `eclock ${version}`);
  assert.match(machines.find(({ name }) => name === "dragon12").summary, /^The Dragon12/);
  assert.deepEqual([...choices("cpu"), "any"].sort(), [...new Set(machines.map(({ cpu }) => cpu))].sort());
  assert.deepEqual(choices("dialect"), run("asm", "--help").match(/Whose syntax a source has:([^[]*)/)[1].trim().split(/,\s+|\s+or\s+/));
});

test("a workbench is started with the settings, and kept for the same program", async (t) => {
  const folder = folderOf(t, { "a.asm": " ORG 0\n BRA *" });
  const workbench = new Workbench();
  t.after(() => workbench.dispose());
  const open = (machine) =>
    workbench.open(eclock, withSettings({ program: "a.asm" }, { machine, define: ["A=1"], include: ["."], allow: ["all"] }, folder));
  const address = await open("hc11");
  assert.equal((await fetch(address)).status, 200);
  assert.equal(await open("hc11"), address);
  await assert.rejects(open("abacus"), /abacus/);
});

// Usage: node texts.mjs FILE.pl GOAL...
// Prints, as JSON, the values that each goal gives its variable Text under swipl-wasm.
import { readFileSync } from "node:fs";
import SWIPL from "swipl-wasm";

const [file, ...goals] = process.argv.slice(2);
const swipl = await SWIPL({ arguments: ["-q"] });
swipl.FS.writeFile("/grammar.pl", readFileSync(file));
swipl.prolog.call("use_module('/grammar.pl')");
const texts = (goal) => Array.from(swipl.prolog.query(goal), (answer) => String(answer.Text));
console.log(JSON.stringify(goals.map(texts)));

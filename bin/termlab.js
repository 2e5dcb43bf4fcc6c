#!/usr/bin/env node
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const words = process.argv.slice(2);
if (words.length === 1 && ["--version", "-V"].includes(words[0])) console.log(require("../package.json").version);
else await require("../dist/bundled-cli.cjs").main();

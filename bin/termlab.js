#!/usr/bin/env node
// CommonJS, as the package.json beside it says, since Node starts that sooner than a module.
const words = process.argv.slice(2);
if (words.length === 1 && ["--version", "-V"].includes(words[0]))
  console.log(module.require("../package.json").version);
else module.require("../dist/bundled-cli.cjs").main();

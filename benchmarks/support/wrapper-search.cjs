// Loaded before a build. It turns the search for wrapper calls off, or else prints how long that took.
const search = require("../../dist/transformer/compiler/wrappers/calls.js");

const { wrapperCallFinder } = search;
let spent = 0;

const timed = (work) => (argument) => {
  const started = performance.now();
  const result = work(argument);
  spent += performance.now() - started;
  return result;
};

search.wrapperCallFinder = (compiler) => {
  if (process.env.WRAPPER_SEARCH === "off") return { mayBeIn: () => false, callsIn: () => [] };
  const { mayBeIn, callsIn, unservedIn } = wrapperCallFinder(compiler);
  return { mayBeIn: timed(mayBeIn), callsIn: timed(callsIn), unservedIn: timed(unservedIn) };
};
process.on("exit", () => console.log(spent));

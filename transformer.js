// ttypescript resolves plugins without reading `exports`, so this path has to exist as a file.
module.exports = require("./dist/transformer/index.js");

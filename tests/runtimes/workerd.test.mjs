import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertReport, bundle } from "./support.mjs";

const { default: workerd } = createRequire(import.meta.url)("workerd");

const CONFIG = `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [(name = "main", worker = (
    modules = [(name = "bundle.js", esModule = embed "bundle.js")],
    compatibilityDate = "2025-01-01",
  ))],
);`;

test("validators work in a Cloudflare worker", async () => {
  const main = `import { report } from "./report.js"; export default { test() { console.log(report()); } };`;
  // The conditions that Wrangler bundles with.
  const project = await bundle(main, { conditions: ["workerd", "worker", "browser"] });
  project.write("config.capnp", CONFIG);
  const { status, stdout, stderr } = spawnSync(workerd, ["test", "config.capnp"], {
    cwd: project.root,
    encoding: "utf8",
    timeout: 60_000,
  });
  assert.is(status, 0, stderr);
  assertReport(/^\{.*\}$/m.exec(stdout + stderr)?.[0] ?? stderr);
});

test.run();

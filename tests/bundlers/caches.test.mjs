import { rollup } from "rollup";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { rollupConfig, runWebpack, webpackConfig } from "./bundlers.mjs";
import { address, addressMembers, createSample, evaluate } from "./sample.mjs";

/** Each gives a function that builds with a new plugin, on the cache that the last build left. */
const cachingBuilds = {
  webpack: (project) => async (options) => {
    const cache = { type: "filesystem", cacheDirectory: project.path("cache") };
    const { code, built } = await runWebpack(project, { ...webpackConfig(project, options), cache });
    return { code, wasCached: built.length === 0 };
  },
  rollup(project) {
    let cache;
    return async (options) => {
      let wasCached = true;
      const config = rollupConfig(project, options);
      config.plugins.push({ name: "spy", transform: () => void (wasCached = false) });
      const bundle = await rollup({ ...config, cache });
      cache = JSON.parse(JSON.stringify(bundle.cache));
      const { output } = await bundle.generate(config.output);
      await bundle.close();
      return { code: output[0].code, wasCached };
    };
  },
};

for (const [name, cachingBuild] of Object.entries(cachingBuilds)) {
  test(`${name}'s stored cache is used until a schema changes`, async () => {
    const project = createSample({}, { compiler: "7" });
    const build = cachingBuild(project);
    const exported = async (options) => evaluate((await build(options)).code);
    assert.not.ok((await build()).wasCached);
    assert.ok((await build()).wasCached);

    for (const member of ["city", "zip", "country"]) {
      project.write("src/address.ts", address(member));
      assert.is(addressMembers(await exported()), member);
    }
    project.write(
      "src/merged.ts",
      `export {};\ndeclare module "./address" { interface Address { more: 1 } }`,
    );
    assert.is(addressMembers(await exported()), "country,more");
    project.write("schema-of.config.json", { target: "draft-06" });
    assert.match((await exported()).schema.$schema, "draft-06");
    assert.match((await exported({ target: "draft-04" })).schema.$schema, "draft-04");
    assert.ok((await build({ target: "draft-04" })).wasCached);
  });
}

test.run();

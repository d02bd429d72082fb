import { test } from "uvu";
import { tsconfig } from "../support/project.mjs";
import { bundlers } from "./bundlers.mjs";
import { address, addressMembers, bundlerOptions, createSample, edit, evaluate, until } from "./sample.mjs";

for (const [name, { watch }] of Object.entries(bundlers)) {
  for (const compiler of ["5.9", "7"]) {
    test(`${name} in watch mode follows types and settings on TypeScript ${compiler}`, async () => {
      const settings = { "tsconfig.json": tsconfig(bundlerOptions, { include: ["src", "*.ts"] }) };
      const project = createSample(settings, { compiler });
      const { latest, close } = await watch(project);
      const members = () => addressMembers(evaluate(latest()));
      const draft = () => evaluate(latest()).schema.$schema;
      try {
        await until(members, "street");
        for (const member of ["city", "zip", "country"]) {
          await edit(project, "src/address.ts", address(member), members, member);
        }
        await edit(project, "src/address.ts", "export interface Address { id: symbol }", members, /SO101/);
        await edit(project, "src/address.ts", address("mended"), members, "mended");

        const merged = `export {};\ndeclare module "./address" { interface Address { merged: string } }`;
        await edit(project, "src/merged.ts", merged, members, "mended,merged");
        const inRoot = merged.replace("./", "./src/").replace("merged", "root");
        await edit(project, "root.ts", inRoot, members, "mended,merged,root");

        await edit(project, "schema-of.config.json", { target: "draft-06" }, draft, /draft-06/);
        await edit(project, "schema-of.config.json", "{ broken", draft, /SO402/);
        await edit(project, "schema-of.config.json", {}, draft, /draft-07/);

        const changed = JSON.parse(project.read("tsconfig.json"));
        changed.compilerOptions.plugins = [{ transform: "schema-of/transformer", target: "draft-04" }];
        await edit(project, "tsconfig.json", changed, draft, /draft-04/);
      } finally {
        await close();
      }
    });
  }
}

test.run();

import { and, demand, FALSE, or, TRUE } from "../generate/code.js";
import { childCursor } from "../interpret/cursor.js";
import { SITE, type SchemaNode } from "../load/node.js";
import { counted } from "../interpret/wording.js";
import type { CodeWriter, Step } from "./keyword.js";
import { isPlain, plainTypeOf } from "./type.js";

export function itemsStep({ prefixItems, items }: SchemaNode): Step<unknown[]> | undefined {
  if (!prefixItems && !items) return undefined;
  const plainType = prefixItems ? undefined : plainTypeOf(items);
  return (run, cursor, faults, evaluated) => {
    const array = cursor.value;
    for (let at = 0; at < array.length && !faults.isFull; at++) {
      const schema = prefixItems?.[at] ?? items;
      if (!schema) break;
      if (!isPlain(array[at], plainType)) run.apply(schema, childCursor(cursor, at, array[at]), faults);
      evaluated?.add(at);
    }
  };
}

export function itemsCode({ prefixItems = [], items, minItems = 0 }: SchemaNode, writer: CodeWriter): string {
  const tests = prefixItems.map((item, at) =>
    or([at < minItems ? FALSE : `v.length<=${at}`, writer.testChild(item, `v[${at}]`)]),
  );
  const rest = items ? writer.testChild(items, "v[i]") : TRUE;
  if (rest === FALSE) tests.push(`v.length<=${prefixItems.length}`);
  const loop =
    rest === FALSE || rest === TRUE ? "" : `for(i=${prefixItems.length};i<v.length;i++)${demand(rest)}`;
  return demand(and(tests)) + loop;
}

const marksContained = (node: SchemaNode) => node[SITE].dialect.draft === "draft-2020-12";

export function containsStep(node: SchemaNode): Step<unknown[]> | undefined {
  const { contains, minContains = 1, maxContains = Infinity } = node;
  if (!contains) return undefined;
  return (run, cursor, faults, evaluated) => {
    const array = cursor.value;
    const matches = [...array.keys()].filter((at) => run.fits(contains, childCursor(cursor, at, array[at])));
    if (marksContained(node)) for (const at of matches) evaluated?.add(at);
    const fail = (keyword: string, side: string, limit: number) => {
      const reason = () =>
        `must have at ${side} ${counted(limit, "item")} of the kind under "contains", not ${matches.length}`;
      faults.add({ keyword, node, cursor, reason });
    };
    if (matches.length > maxContains) fail("maxContains", "most", maxContains);
    if (matches.length < minContains)
      fail("minContains" in node ? "minContains" : "contains", "least", minContains);
  };
}

export function containsCode(node: SchemaNode, writer: CodeWriter): string {
  const { contains, minContains = 1, maxContains = Infinity } = node;
  if (!contains) return "";
  const count = `for(i=m=0;i<v.length;i++)if(${writer.testChild(contains, "v[i]")})m++;`;
  return count + demand(`m>=${Number(minContains)}&&m<=${Number(maxContains)}`);
}

/** Adds to the set `s` the positions in the array `v` that the node's own keywords evaluate. */
export function evaluatedItemsCode(node: SchemaNode, writer: CodeWriter): string {
  const { prefixItems, items, contains } = node;
  const isEvaluated = or([
    items ? TRUE : prefixItems ? `i<${prefixItems.length}` : FALSE,
    contains && marksContained(node) ? writer.testChild(contains, "v[i]") : FALSE,
  ]);
  return isEvaluated === FALSE ? "" : `for(i=0;i<v.length;i++)if(${isEvaluated})s.add(i);`;
}

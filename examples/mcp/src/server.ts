import { McpServer } from "@modelcontextprotocol/server";
import { StdioServerTransport } from "@modelcontextprotocol/server/stdio";
import { addToMcp, toolsOf } from "schema-of/tools";
import { Desk } from "./desk.js";

const server = new McpServer({ name: "desk", version: "1.0.0" });
addToMcp(server, toolsOf(new Desk()));
void server.connect(new StdioServerTransport());

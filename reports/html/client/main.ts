import { startPage } from "./hydrate.ts";

startPage();

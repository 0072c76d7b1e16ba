// Makes Node read assets/ as ES modules, as the page does. A package.json there would be shipped.
import { register } from "node:module";
import { isMainThread } from "node:worker_threads";

const ASSETS = new URL("../../assets/", import.meta.url).href;

// Node loads this file again on the thread that runs the hook.
if (isMainThread) register(import.meta.url);

export function load(url, context, next) {
  return next(url, url.startsWith(ASSETS) ? { ...context, format: "module" } : context);
}

// Runs lfpgub/web.py, away from the page, so that a long solve can be stopped.
import { loadPyodide } from "./pyodide/pyodide.mjs";

async function start() {
  const [python, archive] = await Promise.all([loadPyodide(), fetch("lfpgub.zip").then((reply) => reply.arrayBuffer())]);
  python.unpackArchive(archive, "zip");
  return python.pyimport("lfpgub.web").answer;
}

const started = start();
started.then(() => postMessage({ isReady: true }), () => {});

onmessage = async ({ data: { id, request } }) => {
  try {
    postMessage({ id, reply: JSON.parse((await started)(JSON.stringify(request))) });
  } catch (error) {
    postMessage({ id, reply: { error: `Python could not do that: ${String(error).trim().split("\n").at(-1)}` } });
  }
};

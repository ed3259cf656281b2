// The page's side of the worker.

export class Python {
  // onChange is told whether Python is ready, and whether it is at work.
  constructor(onChange) {
    this.onChange = onChange;
    this.waiting = new Map();
    this.count = 0;
    this.start();
  }

  start() {
    this.isReady = false;
    this.worker = new Worker("worker.js", { type: "module" });
    this.worker.onmessage = ({ data: { id, reply, isReady } }) => {
      this.isReady ||= Boolean(isReady);
      this.waiting.get(id)?.(reply);
      this.waiting.delete(id);
      this.report();
    };
    this.worker.onerror = () => {
      this.failure = { error: "Python could not be loaded. This page must be served over HTTP, to a recent browser." };
      this.drop(this.failure);
    };
    this.report();
  }

  ask(request) {
    if (this.failure) return Promise.resolve(this.failure);
    const id = ++this.count;
    this.worker.postMessage({ id, request });
    return new Promise((resolve) => {
      this.waiting.set(id, resolve);
      this.report();
    });
  }

  // Python cannot be interrupted without headers that a plain host does not send, so it is started afresh.
  stop() {
    this.worker.terminate();
    this.drop({ error: "Stopped." });
    this.start();
  }

  drop(reply) {
    for (const resolve of this.waiting.values()) resolve(reply);
    this.waiting.clear();
    this.report();
  }

  report() {
    this.onChange(this.isReady || Boolean(this.failure), this.waiting.size > 0);
  }
}

// Runs one job at a time in a worker. A job cannot be interrupted, so to cancel is to end the worker.
class Cancelled extends Error {}

class Runner {
  // libxml2 has no budget of its own. The command gives it 2 s, and a browser may be five times as slow.
  static secondsForLibxml2 = 10;

  #module;
  #script;
  #worker;
  #cancel;

  // `wasm` is compressed with gzip, and in base64.
  constructor(script, wasm) {
    this.#script = URL.createObjectURL(new Blob([script], {type: "text/javascript"}));
    const text = atob(wasm);
    const packed = new Uint8Array(text.length);
    for (let at = 0; at < text.length; ++at) packed[at] = text.charCodeAt(at);
    const unpacked = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
    this.#module = new Response(unpacked).arrayBuffer().then((bytes) => WebAssembly.compile(bytes));
    this.#start();
  }

  cancel() {
    this.#cancel?.();
  }

  // Gives {answer, download}. An earlier job is cancelled.
  run(job, showStage) {
    this.cancel();
    const whole = {cover: [], repairs: false, disabled: [], download: "", libxml2Runs: -1, time: Math.floor(Date.now() / 1000), ...job};
    return new Promise((resolve, reject) => this.#attempt(whole, showStage, resolve, reject));
  }

  #start() {
    const worker = new Worker(this.#script);
    this.#worker = {worker, ready: this.#module.then((module) => worker.postMessage(module))};
  }

  #attempt(job, showStage, resolve, reject) {
    const {worker, ready} = this.#worker;
    let timer;
    let libxml2Runs = 0;
    const finish = () => {
      clearTimeout(timer);
      worker.onmessage = worker.onerror = this.#cancel = null;
    };
    const restart = () => {
      finish();
      worker.terminate();
      this.#start();
    };
    const fail = (error) => {
      restart();
      reject(error);
    };
    const goOnWithoutLibxml2 = () => {
      restart();
      this.#attempt({...job, libxml2Runs: libxml2Runs - 1}, showStage, resolve, reject);
    };

    this.#cancel = () => fail(new Cancelled());
    worker.onerror = (event) => fail(new Error(event.message));
    worker.onmessage = ({data}) => {
      clearTimeout(timer);
      if (data.failure) return fail(new Error(data.failure));
      if (data.answer) {
        finish();
        return resolve(data);
      }
      showStage(data.stage);
      if (!data.mayNotEnd) return;
      ++libxml2Runs;
      timer = setTimeout(goOnWithoutLibxml2, Runner.secondsForLibxml2 * 1000);
    };
    ready.then(() => worker.postMessage(job), fail);
  }
}

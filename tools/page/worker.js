// The first message is the compiled WebAssembly module. Each later one is a job.
let core;

async function contentOf({path, file}) {
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch {
    throw new Error(`${path}: the file cannot be read; if it has changed since, choose it again`);
  }
}

// The request goes on the heap too, since a long list of files would not fit the stack.
function copyIn(module, parts) {
  const start = module._malloc(parts.reduce((size, part) => size + part.length, 1)) >>> 0;
  if (start === 0) throw new Error("the files need more memory than a browser gives");
  let end = start;
  for (const part of parts) {
    module.HEAPU8.set(part, end);
    end += part.length;
  }
  module.HEAPU8[end] = 0;
  return start;
}

async function runJob(job) {
  const contents = await Promise.all(job.files.map(contentOf));
  const files = job.files.map(({path}, at) => ({path, size: contents[at].length}));
  const module = await core;
  const request = copyIn(module, [new TextEncoder().encode(JSON.stringify({...job, files}))]);
  const bytes = copyIn(module, contents);
  module._run_job(request, bytes);
  module._free(bytes);
  module._free(request);
}

onmessage = ({data}) => {
  if (data instanceof WebAssembly.Module) {
    core = loadCore({instantiateWasm: (imports, done) => done(new WebAssembly.Instance(data, imports))});
    return;
  }
  runJob(data).catch((error) => postMessage({failure: error.message}));
};

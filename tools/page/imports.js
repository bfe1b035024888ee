// The functions that entry.cpp calls. emscripten links them in.
addToLibrary({
  show_stage__deps: ["$UTF8ToString"],
  show_stage: (stage, mayNotEnd) => postMessage({stage: UTF8ToString(stage), mayNotEnd: Boolean(mayNotEnd)}),

  give_answer__deps: ["$UTF8ToString"],
  give_answer: (json, download, size) => {
    const start = download >>> 0;
    postMessage({answer: JSON.parse(UTF8ToString(json)), download: HEAPU8.slice(start, start + size)});
  },
});

// Passes the chosen files to the core, and shows what comes back.
const byId = (id) => document.getElementById(id);
const pickers = [...document.querySelectorAll("input[type=file]")];
const runner = new Runner(byId("worker").textContent, byId("wasm").textContent);
// By the name of the input: its files, each with its path. A dropped folder keeps its subfolders.
const chosen = Object.fromEntries(pickers.map(({name}) => [name, []]));
let repairs = false;

const inFolder = (name, files) => files.map(({path, file}) => ({path: `${name}/${path}`, file}));

function choose(name, files) {
  chosen[name] = inFolder(name, files);
  const zone = byId(name).closest(".zone");
  const names = files.map(({path}) => path);
  const more = names.length > 3 ? ` and ${names.length - 3} more` : "";
  zone.querySelector("output").textContent = names.slice(0, 3).join(", ") + more;
  zone.querySelector("button").hidden = files.length === 0;
  if (name !== "form") repairs = false;
}

function showError(text) {
  const line = Object.assign(document.createElement("p"), {className: "error", textContent: text});
  line.setAttribute("role", "alert");
  byId("result").querySelector(":scope > [role=alert]")?.remove();
  byId("result").prepend(line);
  line.scrollIntoView({block: "nearest"});
}

function showBusy(isBusy, stage) {
  if (!isBusy && document.activeElement === byId("cancel")) byId("result").focus();
  byId("busy").hidden = !isBusy;
  byId("stage").textContent = stage;
  byId("result").setAttribute("aria-busy", isBusy);
}

let latestJob;

// Gives nothing if the job fails, or is cancelled.
async function work(download) {
  const filled = [...new FormData(byId("cover"))].filter(([, value]) => typeof value === "string" && value.trim());
  const job = (latestJob = {
    files: Object.values(chosen).flat(),
    cover: download ? filled.map(([name, value]) => `${name}=${value}`) : [],
    repairs,
    disabled: [...byId("rules").querySelectorAll("input:not(:checked)")].map(({value}) => value),
    download,
  });
  showBusy(true, "Reading the files");
  let stage = "";
  try {
    const done = await runner.run(job, (text) => showBusy(true, text));
    if (done.answer.error) showError(done.answer.error);
    else return done;
  } catch (error) {
    const names = job.files.slice(0, 3).map(({path}) => path).join(", ");
    if (error instanceof Cancelled) stage = "Cancelled.";
    else showError(job.files.some(({path}) => error.message.startsWith(path)) ? error.message : `${names}: ${error.message}`);
  } finally {
    if (job === latestJob) showBusy(false, stage);
  }
}

// What the files tell is the placeholder, so it follows the files until the user writes something else.
function showCover(fields) {
  for (const {name, label, value} of fields) {
    if (!byId("cover").elements[name]) {
      const isLong = ["reason", "summary", "consequences", "comments"].includes(name);
      const row = Object.assign(document.createElement("label"), {textContent: label, className: isLong ? "long" : ""});
      row.append(Object.assign(document.createElement(isLong ? "textarea" : "input"), {name}));
      byId("fields").append(row);
    }
    byId("cover").elements[name].placeholder = value;
  }
}

function showFixes(summaries) {
  byId("rules").replaceChildren(...Object.entries(summaries).map(([value, summary]) => {
    const row = document.createElement("label");
    row.append(Object.assign(document.createElement("input"), {type: "checkbox", value, checked: true}), ` ${summary}`);
    return row;
  }));
  byId("fixes").hidden = !byId("rules").hasChildNodes();
}

async function show() {
  byId("result").replaceChildren();
  if (!repairs) showFixes({});
  byId("request").hidden = byId("raw").hidden = byId("again").hidden = true;
  if (chosen.old.length === 0) {
    latestJob = null;
    runner.cancel();
    showBusy(false, "");
    if (chosen.new.length + chosen.documents.length > 0) byId("stage").textContent = "Now choose the old version.";
    return;
  }

  const {answer} = (await work("")) ?? {};
  if (!answer) {
    byId("again").hidden = !byId("busy").hidden || chosen.old.length === 0;
    return;
  }
  byId("again").hidden = true;
  byId("result").innerHTML = answer.html;
  byId("json").textContent = answer.json;
  byId("raw").hidden = false;
  if (!repairs) showFixes(answer.fixable);
  if (!answer.cover) return;
  showCover(answer.cover);
  byId("request").hidden = false;
  setUpReview();
}

async function download(name) {
  const done = await work(name);
  if (!done) return;
  const href = URL.createObjectURL(new Blob([done.download]));
  Object.assign(document.createElement("a"), {href, download: name.split("/").pop()}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function filesIn(entry, folder) {
  if (entry.isFile) return [{path: folder + entry.name, file: await new Promise((ok, fail) => entry.file(ok, fail))}];
  const reader = entry.createReader();
  const files = [];
  for (let batch; (batch = await new Promise((ok, fail) => reader.readEntries(ok, fail))).length > 0; ) {
    for (const each of batch) files.push(...(await filesIn(each, `${folder}${entry.name}/`)));
  }
  return files;
}

// A folder that is dropped alone is the version itself.
async function droppedFiles(transfer) {
  const entries = [...transfer.items].map((item) => item.webkitGetAsEntry()).filter(Boolean);
  if (entries.length === 0) return [...transfer.files].map((file) => ({path: file.name, file}));
  const files = (await Promise.all(entries.map((each) => filesIn(each, "")))).flat();
  const skipped = entries.length === 1 && entries[0].isDirectory ? entries[0].name.length + 1 : 0;
  return files.map(({path, file}) => ({path: path.slice(skipped), file}));
}

for (const picker of pickers) {
  const zone = picker.closest(".zone");
  const take = (files) => {
    choose(picker.name, files);
    if (picker.name !== "form") show();
  };
  // The same file can then be chosen again, after it was edited.
  picker.onclick = () => (picker.value = "");
  picker.onchange = () => take([...picker.files].map((file) => ({path: file.name, file})));
  zone.querySelector("button").onclick = () => {
    picker.value = "";
    take([]);
    picker.focus();
  };
  zone.ondragenter = () => zone.classList.add("over");
  zone.ondragleave = (event) => zone.classList.toggle("over", zone.contains(event.relatedTarget));
  zone.ondrop = (event) => {
    zone.classList.remove("over");
    picker.value = "";
    droppedFiles(event.dataTransfer).then(take, (error) => showError(`A dropped file cannot be read: ${error.message}`));
  };
}

// A file that misses its zone must not take the place of the page.
window.ondragover = window.ondrop = (event) => event.preventDefault();

const example = Object.entries(JSON.parse(byId("example-files").textContent)).map(([name, texts]) =>
    [name, Object.entries(texts).map(([path, text]) => ({path, file: new Blob([text])}))]);

// A browser compiles each function when it is first called. This has that done while the user looks for files.
runner.run({files: example.flatMap(([name, files]) => inFolder(name, files))}, () => {}).catch(() => {});

byId("example").onclick = () => {
  for (const [name, files] of example) {
    byId(name).value = "";
    choose(name, files);
  }
  show();
};
byId("repair").onclick = () => {
  repairs = true;
  show();
};
byId("again").onclick = show;
byId("cancel").onclick = () => runner.cancel();
byId("cover").onsubmit = (event) => {
  event.preventDefault();
  download(event.submitter.value);
};
byId("result").onclick = (event) => {
  const target = event.target.closest("a")?.getAttribute("href");
  if (!target || target.startsWith("#")) return;
  event.preventDefault();
  download(target);
};

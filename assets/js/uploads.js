// Files that are chosen, dropped or pasted: sends them one after another, with progress and cancel.
import { define } from "./actions.js";
import { setBusy } from "./busy.js";
import { byId } from "./dash.js";
import { draw, icon } from "./markup.js";
import { notify } from "./notices.js";
import { UNREACHABLE } from "./server.js";
import { dispatch, shown } from "./state.js";

/**
 * @typedef {{table: string, tables: string[], notes: number, losses: string[], waiting: string | null}} Stored
 * @typedef {object} Upload
 * @property {File} file
 * @property {string} ticket
 * @property {string} replacing
 * @property {number} sent From 0 to 1.
 * @property {XMLHttpRequest} [request]
 * @property {string} [problem]
 * @property {{losses: string[], answer: (goesAhead: boolean) => void}} [question]
 */

/** Those that are waiting, on their way, or refused and not yet dismissed. @type {Upload[]} */
let uploads = [];
let line = Promise.resolve();
let replacing = "";

const chooser = document.body.appendChild(document.createElement("input"));
Object.assign(chooser, { type: "file", id: "file-chooser", hidden: true });
chooser.onchange = () => {
  upload([...(chooser.files ?? [])], replacing);
  [chooser.value, replacing] = ["", ""];
};

/** @param {File[]} files @param {string} replacing The dataset that the file is a newer form of. */
function upload(files, replacing = "") {
  const added = files.map((file) => ({ file, replacing, sent: 0, ticket: String(Math.random()) }));
  uploads = [...uploads.filter(({ problem }) => !problem), ...added];
  show();
  for (const one of added) {
    line = line.then(async () => {
      let stored = uploads.includes(one) ? await send(one) : null;
      if (stored?.waiting) stored = await confirm(one, stored);
      if (stored) await arrive(one, stored, added.length > 1);
      if (stored) uploads = uploads.filter((other) => other !== one);
      show();
    });
  }
}

/** @param {Upload} one @returns {Promise<Stored | null>} */
function send(one) {
  const { file, ticket, replacing } = one;
  const { mostBytes, refusal } = byId("uploads").dataset;
  return new Promise((done) => {
    /** @param {string} problem */
    const fail = (problem) => {
      one.problem = problem;
      done(null);
    };
    if (file.size > Number(mostBytes)) return fail(`Cannot read ${file.name}: ${refusal}`);
    const request = (one.request = new XMLHttpRequest());
    request.open(
      "POST",
      `_files/upload?${new URLSearchParams({ name: file.name, ticket, replacing, ask: "" })}`,
    );
    request.responseType = "json";
    request.upload.onprogress = ({ loaded, total }) => {
      one.sent = total ? loaded / total : 1;
      show();
    };
    request.onabort = () => done(null);
    request.onerror = () => fail(`${file.name} could not be sent. Is it a folder? ${UNREACHABLE}`);
    request.onload = () => {
      const { answer, message } = request.response ?? {};
      if (answer) done(answer);
      else fail(message ?? `The server refused ${file.name} (status ${request.status}).`);
    };
    request.send(file);
  });
}

/** Says what a replace would lose, and waits. @param {Upload} one @param {Stored} stored */
async function confirm(one, { losses, waiting }) {
  const goesAhead = await new Promise((answer) => {
    one.question = { losses, answer };
    show();
    /** @type {HTMLElement} */ (document.querySelector(".keep-older")).focus();
  });
  delete one.question;
  if (!goesAhead) uploads = uploads.filter((other) => other !== one);
  show();
  const query = new URLSearchParams({ replacing: one.replacing, waiting: String(waiting) });
  const { answer, message } = await fetch(`_files/${goesAhead ? "confirm" : "discard"}?${query}`, {
    method: "POST",
  })
    .then((reply) => reply.json())
    .catch(() => ({ message: UNREACHABLE }));
  one.problem = message;
  // Those that were read a moment ago need no second telling.
  const isNew = (/** @type {string} */ loss) => !losses.includes(loss);
  return answer ? { ...answer, losses: answer.losses.filter(isNew) } : null;
}

/** @param {Upload} one @param {Stored} stored @param {boolean} several */
async function arrive({ file, replacing }, { table, tables, notes, losses }, several) {
  if (several) return void (await dispatch({ type: "home" }));
  const now = shown();
  const stays = tables.includes(now.table);
  const problem = await dispatch(
    { type: "open", ...(stays ? now : { table }) },
    { history: stays ? "replace" : "push" },
  );
  const said = [
    replacing && `Replaced with ${file.name}. The file’s menu can undo that.`,
    ...losses,
    problem,
    !replacing && tables.length > 1 && `This is the main one of ${tables.length} tables.`,
    notes > 0 && `The top bar has ${notes === 1 ? "a note" : `${notes} notes`} on how it was read.`,
  ].filter(Boolean);
  if (said.length) notify(said.join(" "), losses.length || problem ? "problem" : "done");
}

/** @param {Upload} one */
function card({ file, ticket, sent, problem, request, question }) {
  if (question) {
    const answering = (/** @type {boolean} */ yes) => () => question.answer(yes);
    return [
      "div",
      { className: "notice replace-question", role: "alertdialog", "aria-label": "Replace?" },
      ["h2", {}, `Not everything carries over to ${file.name}`],
      ["ul", {}, ...question.losses.map((loss) => ["li", {}, loss])],
      [
        "div",
        { className: "tool-row" },
        ["span", { className: "quiet spacer" }, "A replace can be undone for 30 days."],
        ["button", { className: "tool keep-older", onClick: answering(false) }, "Cancel"],
        ["button", { className: "tool primary replace", onClick: answering(true) }, "Replace"],
      ],
    ];
  }
  const stage = !request ? "Waiting" : sent < 1 ? `Sending, ${Math.floor(sent * 100)}%` : "Reading";
  const act = { do: "dropUpload", ticket };
  if (problem) {
    const close = ["button", { className: "tool", act, "aria-label": "Close" }, icon("x-lg")];
    return ["div", { className: "notice problem upload-problem", role: "alert" }, problem, close];
  }
  return [
    "div",
    { className: "notice upload" },
    ["span", { className: "clip" }, file.name],
    ["progress", { value: sent < 1 ? sent : undefined, key: sent < 1, "aria-label": file.name }],
    ["span", { className: "quiet upload-stage" }, `${stage}…`],
    ["button", { className: "tool cancel-upload", act }, "Cancel"],
  ];
}

function show() {
  setBusy(
    "upload",
    uploads.some(({ problem, question }) => !problem && !question),
  );
  draw(byId("uploads"), ["Fragment", {}, ...uploads.map(card)]);
}

/** @param {string} text */
function uploadCells(text) {
  if (text.trim()) upload([new File([text], "Pasted cells.txt")]);
  else notify("There are no cells to paste. Copy some in your spreadsheet first.", "problem");
}

define("chooseFile", (action) => {
  replacing = action.replacing ?? "";
  chooser.multiple = !replacing;
  chooser.click();
});
define("dropUpload", ({ ticket }) => {
  const one = uploads.find((other) => other.ticket === ticket);
  uploads = uploads.filter((other) => other !== one);
  if (one?.request && !one.problem) {
    one.request.abort();
    // The server may have all of it already, and be reading it.
    navigator.sendBeacon(`_files/cancel?ticket=${ticket}`);
  }
  show();
});
define("paste", async () => {
  try {
    uploadCells(await navigator.clipboard.readText());
  } catch {
    notify("The browser keeps the clipboard to itself. Press Ctrl+V instead.", "problem");
  }
});

addEventListener("paste", ({ clipboardData, target }) => {
  if (byId("home").hidden || target instanceof HTMLInputElement || !clipboardData) return;
  // Excel puts a picture of the cells beside their text.
  const text = clipboardData.getData("text/plain");
  if (clipboardData.files.length && !/[\t\n]/.test(text)) upload([...clipboardData.files]);
  else uploadCells(text);
});
for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
  addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    if (type !== "dragleave" || !event.relatedTarget)
      document.body.classList.toggle("dropping", type === "dragover");
    if (type === "drop") upload([...event.dataTransfer.files]);
  });
}

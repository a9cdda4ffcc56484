// SPDX-License-Identifier: GPL-2.0-only
// Open a dump, follow the owner's edits, and hand out the result.
/* global ByteView, Engine, Settings, byId, counted, element, hex, titleOf */
"use strict";

const SUMMARY = [
	"manufacturer_name", "device_name", "chemistry", "design_voltage", "design_capacity",
	"full_charge_capacity", "cycle_count", "manufacture_date",
];

const engine = new Engine();
/** @type {Settings} */
const settings = new Settings(edit, (name) => byteView.mark(name, titleOf(name)));
const byteView = new ByteView((name) => settings.goTo(name));
const capacityBox = byId("capacity", HTMLInputElement);
const acknowledgement = byId("acknowledge", HTMLInputElement);

/** @type {Map<string, string>} What the owner has typed, by a field's name or "capacity" */
const edits = new Map();
/** The start of a download's name */
let stem = "";

/**
 * @param {string} id
 * @param {(Node | string)[]} children
 * @returns {HTMLElement}
 */
function fill(id, ...children) {
	const parent = byId(id, HTMLElement);

	parent.replaceChildren(...children);
	return parent;
}

/**
 * @param {Finding} finding
 * @returns {HTMLElement}
 */
function findingItem({ field, severity, message }) {
	const link = element("button", "link", `Go to ${titleOf(field)}`);

	link.addEventListener("click", () => settings.goTo(field));
	return element("li", severity, element("strong", "", `${titleOf(severity)}: `), message, ". ", link);
}

/**
 * @param {Finding[]} findings
 * @param {number} refused How many edits
 * @returns {[string, string]} The tone and the words
 */
function verdictOf(findings, refused) {
	const errors = findings.filter(({ severity }) => severity === "error").length;

	if (errors)
		return ["error", `${counted(errors, "error")}: do not program this image`];
	if (refused)
		return ["error", `${counted(refused, "value")} not understood`];
	if (findings.length)
		return ["warning", `No errors, but ${counted(findings.length, "warning")} to read`];
	return ["good", "The image is intact and plausible"];
}

/**
 * @param {Byte[]} changed
 * @param {Field[]} fields
 * @returns {void}
 */
function showChanges(changed, fields) {
	fill("changed-fields", ...fields.filter(({ value, was }) => value !== was).map(
		({ name, value, was }) => element("li", "", `${titleOf(name)}: ${was} → `,
			element("strong", "", value))));
	fill("changed-bytes", changed.map(
		({ address, was, value }) => `0x${hex(address)}: 0x${hex(was)} → 0x${hex(value)}`).join("\n"));
	byId("unchanged", HTMLElement).hidden = changed.length > 0;
	byId("patch", HTMLElement).hidden = !changed.length;
}

/**
 * An error can be overruled. A value that was not understood cannot: it is not in the image.
 * @param {Finding[]} findings
 * @param {Map<string, string>} refusals
 * @returns {void}
 */
function showDownloads(findings, refusals) {
	const faulty = findings.some(({ severity }) => severity === "error");
	const held = refusals.size > 0 || (faulty && !acknowledgement.checked);

	byId("objection", HTMLElement).hidden = !faulty;
	fill("refused", ...[...refusals].map(
		([name, why]) => element("p", "error", `${titleOf(name)}: ${why}`)));
	byId("save-bin", HTMLButtonElement).disabled = held;
	byId("save-hex", HTMLButtonElement).disabled = held;
	fill("commands", held ? "Held back, as the downloads are." : engine.commands().join("\n"));
}

/** @returns {void} */
function refresh() {
	const refusals = engine.edit(edits);
	const fields = engine.fields();
	const findings = engine.findings();
	const bytes = engine.bytes();
	const changed = bytes.filter(({ was, value }) => value !== was);
	const [tone, verdict] = verdictOf(findings, refusals.size);

	fill("capacity-problem", refusals.get("capacity") || "");
	capacityBox.setAttribute("aria-invalid", String(refusals.has("capacity")));
	fill("verdict", verdict).className = tone;
	fill("status", `${verdict}. ${counted(changed.length, "byte")} changed.`).className = tone;
	fill("findings", ...findings.map(findingItem));
	showChanges(changed, fields);
	showDownloads(findings, refusals);
	byteView.show(bytes);
	for (const field of fields)
		settings.show(field, edits.get(field.name), refusals.get(field.name),
			findings.filter((finding) => finding.field === field.name));
}

/**
 * @param {string} name
 * @param {string} text Empty to take the edit back
 * @returns {void}
 */
function edit(name, text) {
	if (text.trim())
		edits.set(name, text.trim());
	else
		edits.delete(name);
	acknowledgement.checked = false;
	refresh();
}

/** @returns {void} */
function undoEdits() {
	edits.clear();
	capacityBox.value = "";
	acknowledgement.checked = false;
	refresh();
}

/** @returns {void} */
function showOriginal() {
	engine.edit(new Map());
	const fields = engine.fields();

	fill("summary", ...fields.filter(({ name }) => SUMMARY.includes(name))
		.sort((a, b) => SUMMARY.indexOf(a.name) - SUMMARY.indexOf(b.name))
		.map(({ name, value }) => element("div", "", element("dt", "", titleOf(name)),
			element("dd", "", value.replace(/^"(.*)"$/, "$1")))));
	byId("save-original", HTMLElement).hidden = verdictOf(engine.findings(), 0)[0] === "error";
	settings.build(fields);
	byteView.build(fields, engine.bytes().length);
	undoEdits();
}

/**
 * @param {string} name
 * @param {Outcome | {failed: true, messages: string[]}} outcome Of loading it
 * @returns {void}
 */
function showDump(name, { failed, messages }) {
	fill("opened", element("p", failed ? "" : "good", failed ? "This cannot be used:" : `Opened ${name}`),
		...messages.map((message) => element("p", failed ? "error" : "warning", message)));
	byId("not-opened", HTMLElement).hidden = true;
	document.body.classList.toggle("loaded", !failed);
	stem = name.replace(/(.)\.\w+$/, "$1");
	if (!failed)
		showOriginal();
}

/**
 * @param {File} file
 * @returns {Promise<void>}
 */
async function openFile(file) {
	byId("paste", HTMLTextAreaElement).value = "";
	const data = await file.slice(0, engine.bytesToRead).arrayBuffer().catch(() => null);

	showDump(file.name, data ? engine.load(file.name, new Uint8Array(data)) :
		{ failed: true, messages: [`${file.name}: it cannot be read; is it a folder?`] });
}

/**
 * @param {string} text
 * @returns {void}
 */
function openText(text) {
	const name = "pasted dump";

	showDump(name, engine.load(name, new TextEncoder().encode(text)));
}

/**
 * @param {Event} event
 * @param {DataTransfer | null} transfer What it dropped or pasted
 * @returns {void}
 */
function openTransfer(event, transfer) {
	const intoValue = event.target instanceof HTMLInputElement && event.target.type === "text";
	const box = byId("paste", HTMLTextAreaElement);
	const text = transfer ? transfer.getData("text") : "";
	// Office programs copy a picture of the text along with it.
	const file = transfer && [...transfer.files].find(({ type }) => !text || !type.startsWith("image/"));

	if (intoValue && !file)
		return;

	event.preventDefault();
	if (file) {
		openFile(file);
	} else if (event.target === box || !edits.size) {
		box.value = text;
		openText(text);
	} else {
		// A stray paste must not throw the edits away, nor may they pass for what was pasted.
		byId("not-opened", HTMLElement).hidden = false;
		box.focus();
	}
}

/**
 * The name is never the original's, so that saving cannot replace that.
 * @param {"bin" | "hex"} form
 * @returns {void}
 */
function download(form) {
	const changed = engine.bytes().some(({ was, value }) => value !== was);
	const link = element("a", "");

	link.href = URL.createObjectURL(new Blob([engine.file(form)], { type: "application/octet-stream" }));
	link.download = `${stem}-${changed ? "new" : "original"}.${form}`;
	link.click();
}

/** @returns {void} */
function downloadOriginal() {
	engine.edit(new Map());
	download("bin");
	engine.edit(edits);
}

/** @returns {void} */
function listen() {
	const picker = byId("file", HTMLInputElement);
	const pasted = byId("paste", HTMLTextAreaElement);

	picker.addEventListener("change", () => {
		if (picker.files && picker.files.length)
			openFile(picker.files[0]);
		// So that the same file can be chosen again, after a second read of the chip
		picker.value = "";
	});
	byId("choose", HTMLElement).addEventListener("click", () => picker.click());
	pasted.addEventListener("input", () => openText(pasted.value));
	document.addEventListener("dragover", (event) => event.preventDefault());
	document.addEventListener("drop", (event) => openTransfer(event, event.dataTransfer));
	document.addEventListener("paste", (event) => openTransfer(event, event.clipboardData));

	capacityBox.addEventListener("input", () => edit("capacity", capacityBox.value));
	acknowledgement.addEventListener("change", refresh);
	byId("undo", HTMLElement).addEventListener("click", undoEdits);
	byId("save-original", HTMLElement).addEventListener("click", downloadOriginal);
	byId("save-bin", HTMLElement).addEventListener("click", () => download("bin"));
	byId("save-hex", HTMLElement).addEventListener("click", () => download("hex"));
}

engine.start(byId("wasm", HTMLScriptElement).text).then(() => {
	listen();
	byId("unsupported", HTMLElement).remove();
});

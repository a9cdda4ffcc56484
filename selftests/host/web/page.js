// SPDX-License-Identifier: GPL-2.0-only
// The page, opened from disk and used as an owner would, beside the tool. Prints TAP.
/* eslint-env node */
"use strict";

const assert = require("assert").strict;
const { execFileSync, spawnSync } = require("child_process");
const fs = require("fs");
const os = require("os");
const path = require("path");
const { pathToFileURL } = require("url");
const { Browser } = require("./browser");

const { BQ2040CTL, BQ2040_PAGE, BQ2040_SHARED, SCREENSHOTS } = process.env;
const PAGE = pathToFileURL(BQ2040_PAGE).href;
const PACK = path.resolve(__dirname, "../../../packs/li-ion.bin");
const HUNG_MS = 180000;

const work = fs.mkdtempSync(path.join(os.tmpdir(), "bq2040-web-"));
const browser = new Browser();
const troubles = [];
const requests = [];
const watchdog = setTimeout(() => assert.fail(`hung in ${step}: ${troubles}`), HUNG_MS).unref();
let step = "starting the browser";

class Skip extends Error {}

function shared(name) {
	const file = path.join(BQ2040_SHARED, name);

	if (!fs.existsSync(file))
		throw new Skip(`no ${name} in ${BQ2040_SHARED}`);
	return file;
}

function tool(...args) {
	return spawnSync(BQ2040CTL, ["eeprom", ...args], { cwd: work });
}

// The file that the tool writes
function made(form, ...args) {
	const file = path.join(work, `made.${form}`);

	fs.rmSync(file, { force: true });
	assert.equal(tool(...args, "-o", file).status, 0);
	return fs.readFileSync(file);
}

// The example pack with other bytes at some addresses
function patched(name, patches) {
	const bytes = fs.readFileSync(PACK);

	for (const [address, data] of patches)
		bytes.set(Buffer.from(data, "latin1"), address);
	fs.writeFileSync(path.join(work, name), bytes);
	return path.join(work, name);
}

const text = (selector) => browser.run((s) => document.querySelector(s).innerText, selector);
const texts = (selector) => browser.run(
	(s) => [...document.querySelectorAll(s)].map((node) => node.innerText), selector);
const click = (selector) => browser.run((s) => document.querySelector(s).click(), selector);
const property = (selector, name) => browser.run((s, n) => document.querySelector(s)[n], selector, name);
const visible = async (selector) => await property(selector, "offsetParent") !== null;
const focused = () => browser.run(() => document.activeElement.id || document.activeElement.title);
const save = (form) => browser.download(() => click(`#save-${form}`));
const bytesOf = async (form) => (await save(form)).bytes;

async function until(condition) {
	while (!await condition()) {
		assert.deepEqual(troubles, []);
		await new Promise((resolve) => setTimeout(resolve, 20));
	}
}

async function type(selector, typed) {
	await browser.run((s) => {
		document.querySelector(s).focus();
		document.querySelector(s).select();
	}, selector);
	await (typed ? browser.send("Input.insertText", { text: typed }) : browser.press("Backspace"));
}

async function open(file, how = () => browser.chooseFile("#file", file)) {
	await browser.run(() => document.querySelector("#opened").replaceChildren());
	await how();
	await until(() => text("#opened"));
}

async function picture(name) {
	if (SCREENSHOTS)
		await browser.screenshot(path.join(SCREENSHOTS, `${name}.png`));
}

async function expectSameAsTool(file) {
	await open(file);
	await type("#capacity", "3400");
	for (const form of ["bin", "hex"])
		assert.deepEqual(await bytesOf(form), made(form, "recell", file, "--capacity", "3400"), file);
}

const tests = {
	async "every form of dump gives the tool's bytes"() {
		const forms = fs.mkdtempSync(path.join(work, "forms"));

		execFileSync(path.join(__dirname, "forms.sh"), [PACK], { cwd: forms });
		assert.equal(fs.readdirSync(forms).length, 17);
		for (const name of fs.readdirSync(forms))
			await expectSameAsTool(path.join(forms, name));
	},

	async "so do the shared dumps"() {
		for (const name of fs.readdirSync(shared("cases/dumps")))
			if (!name.startsWith("bq2060"))
				await expectSameAsTool(shared(`cases/dumps/${name}`));
	},

	async "the Aibo image at 3000 mAh is its owner's"() {
		await open(shared("packs/aibo-era201b1-original.bin"));
		await type("#capacity", "3000");
		assert.deepEqual(await bytesOf("bin"),
			fs.readFileSync(shared("packs/aibo-era201b1-recelled.bin")));
		assert.match(await text("#findings"), /may never.*full_charge_percentage=100/);
	},

	async "a dropped file is edited and downloaded under a new name, and the original stays"() {
		const file = patched("old.bin", []);

		await open(file, () => browser.dropFile(file));
		await type("#capacity", "3.4Ah");
		for (const form of ["bin", "hex"])
			assert.deepEqual(await save(form),
				{ name: `old-new.${form}`, bytes: made(form, "recell", PACK, "--capacity", "3400") });
		assert.deepEqual(await browser.download(() => click("#save-original")),
			{ name: "old-original.bin", bytes: fs.readFileSync(PACK) });
		assert.deepEqual(await bytesOf("bin"), made("bin", "recell", PACK, "--capacity", "3400"));
		assert.deepEqual(fs.readFileSync(file), fs.readFileSync(PACK));
	},

	async "a dump can be pasted into its box, or anywhere while nothing would be lost"() {
		const dump = fs.readFileSync(PACK).toString("hex").replace(/../g, "$& ");
		const paste = (pasted) => browser.run((words) => {
			const clipboardData = new DataTransfer();

			clipboardData.setData("text", words);
			document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
		}, pasted);

		await open(null, () => type("#paste", dump));
		assert.deepEqual(await bytesOf("bin"), fs.readFileSync(PACK));
		await open(null, () => paste(dump.replace("a0 0f", "a1 0f")));
		assert.equal(await property("#field-design_capacity", "value"), "4001 mAh");
		await type("#capacity", "3000");
		await paste("a shopping list");
		assert.equal(await property("#field-design_capacity", "value"), "3000 mAh");

		// A reading that is to verify a write must not seem to have been opened.
		await paste(dump);
		assert.equal(await focused(), "paste");
		assert.match(await text("#open"), /was not opened/);
		await open(null, () => type("#paste", dump));
		assert.equal(await property("#field-design_capacity", "value"), "4000 mAh");
		assert.doesNotMatch(await text("#open"), /was not opened/);
	},

	async "a spreadsheet's cells are pasted as text, and not as the picture beside it"() {
		const paste = (selector, pasted) => browser.run((s, words) => {
			const clipboardData = new DataTransfer();

			clipboardData.setData("text", words);
			clipboardData.items.add(new File(["PNG"], "image.png", { type: "image/png" }));
			return document.querySelector(s).dispatchEvent(
				new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
		}, selector, pasted);
		const cells = [...fs.readFileSync(PACK)].map((byte, at) => `${at}\t${byte}\r\n`).join("");

		await open(null, () => paste("#paste", cells));
		assert.equal(await text("#opened"), "Opened pasted dump");
		assert.deepEqual(await bytesOf("bin"), fs.readFileSync(PACK));
		assert.ok(await paste("#capacity", "3400"), "the box does not get its value");
	},

	async "fields have the values and explanations of the tool, and their bytes are marked"() {
		await open(PACK);
		const shown = await browser.run(() => [...document.querySelectorAll(".setting")].map((row) => {
			const input = row.querySelector("input, select");

			return [input.id.replace("field-", ""), input.value, row.querySelector(".help").textContent];
		}));
		const description = tool("export", PACK).stdout.toString();

		// The other two keys are "format" and "size".
		assert.equal(shown.length, description.match(/^\w+ = /gm).length - 2);
		for (const [name, value, help] of shown)
			assert.ok(description.includes(`\n${name} = ${value}\n`) && description.includes(help), name);
		await type("#field-edv1", "9 V");
		assert.deepEqual(await texts("#bytes .marked"), ["D8", "DC"]);
	},

	async "an edit shows its bytes and commands at once, and can be taken back"() {
		const edits = ["manufacturer_name=abcdefghi", "max_temperature=45", "self_discharge=1.5"];

		await open(PACK);
		await type("#capacity", "3000");
		assert.equal(await text("#changed-bytes"),
			"0x10: 0xA0 → 0xB8\n0x11: 0x0F → 0x0B\n0x60: 0xA0 → 0xB8\n0x61: 0x0F → 0x0B");
		assert.equal(await text("#commands"), "[0xA0 0x10 0xB8 0x0B]\n[0xA0 0x60 0xB8 0x0B]");
		assert.deepEqual(await texts("#bytes .changed"), ["B8", "0B", "B8", "0B"]);
		await type("#capacity", "");
		assert.deepEqual(await bytesOf("bin"), fs.readFileSync(PACK));

		for (const [name, value] of edits.map((edit) => edit.split("=")))
			await type(`#field-${name}`, value);
		await browser.run(() => document.querySelector("#field-sealed").focus());
		await browser.press("ArrowDown");
		assert.deepEqual(await bytesOf("bin"), made("bin", "set", PACK, ...edits, "sealed=no"));
		assert.deepEqual((await text("#commands")).split("\n"),
			JSON.parse(tool("diff", "--bytes", "--json", PACK, "made.bin").stdout).bus_pirate);
		await click("#undo");
		assert.deepEqual(await bytesOf("bin"), fs.readFileSync(PACK));
		assert.equal(await property("#field-sealed", "value"), "yes");
	},

	async "an error holds the download until it is acknowledged, and again after any edit"() {
		const held = async () => [await property("#save-bin", "disabled"),
			await property("#save-hex", "disabled"), !(await text("#commands")).includes("[0xA0")];

		await open(PACK);
		assert.equal(await visible("#objection"), false);
		await type("#field-charging_voltage", "18900");
		assert.match(await text("#status"), /errors: do not program this image/);
		assert.match(await text("#remarks-charging_voltage"), /6300 mV for each of 3/);
		assert.deepEqual(await held(), [true, true, true]);
		await picture("error");
		await click("#acknowledge");
		assert.deepEqual(await held(), [false, false, false]);
		assert.deepEqual(await bytesOf("bin"), made("bin", "set", PACK, "charging_voltage=18900"));

		await type("#field-charging_voltage", "12500");
		assert.match(await text("#findings"), /goes from 12450 mV to 12500 mV/);
		assert.deepEqual(await held(), [true, true, true]);
		await click("#acknowledge");
		await open(patched("erased.bin", [[0x60, "\xff\xff"]]));
		assert.deepEqual(await held(), [true, true, true]);
		assert.equal(await visible("#save-original"), false);
		await type("#capacity", "4000");
		assert.deepEqual(await held(), [false, false, false]);
	},

	async "a value that is not understood holds the download, with the cause"() {
		await open(PACK);
		await type("#capacity", "3.4");
		assert.match(await text("#capacity-problem"), /did you mean 3400 or 3.4Ah/);
		assert.equal(await property("#save-bin", "disabled"), true);
		await open(patched("torn.bin", [[0x64, "\xff"]]));
		await type("#capacity", "3400");
		assert.match(await text("#capacity-problem"), /damaged: read the chip again/);
	},

	async "a file that the tool refuses is refused in its words, and leaves no image"() {
		const files = {
			"empty": "", "blank": Buffer.alloc(128, 0xff), "short": fs.readFileSync(PACK).subarray(0, 64),
			"large": Buffer.alloc(3 << 20, "00 "), "letter": "Dear diary\n",
			"bq2060": fs.readFileSync(patched("bq2060", [[0, "\x7f\x3c"], [0x7e, "\x5a\xa5"]])),
		};

		for (const [name, data] of Object.entries(files)) {
			fs.writeFileSync(path.join(work, name), data);
			await open(PACK);
			await open(path.join(work, name));
			assert.equal(`bq2040ctl: ${await text("#opened .error")}\n`, `${tool("check", name).stderr}`);
			assert.equal(await visible("#save-bin"), false);
		}
	},

	async "text from a dump stays text"() {
		await open(patched("<u>name.bin", [[0x20, "\x0b<img src=x>"], [0x30, "\x07<b>\t\n&\xff"]]));
		assert.deepEqual((await texts("#summary dd")).slice(0, 2), ["<img src=x>", "<b>\\x09\\x0a&\\xff"]);
		assert.match(await text("#opened"), /<u>name.bin/);
		await type("#field-manufacturer_name", "<i>x");
		await type("#field-edv1", "<i>y");
		assert.match(await text("#save"), /<i>x[^]*<i>y/);
		assert.deepEqual(await texts("img, b, u, i"), []);
	},

	async "the keyboard alone does the job"() {
		const tabTo = async (id) => {
			for (let presses = 0; await focused() !== id; presses++) {
				assert.ok(presses < 8, `${id} is out of reach`);
				await browser.press("Tab");
			}
		};

		await browser.go(PAGE);
		await until(() => browser.run(() => !document.querySelector("#unsupported")));
		await picture("start");
		await browser.send("Page.setInterceptFileChooserDialog", { enabled: true });
		await tabTo("choose");
		await Promise.all([new Promise((resolve) => browser.once("Page.fileChooserOpened", resolve)),
			browser.press("Enter")]);
		await open(PACK);
		await tabTo("capacity");
		await browser.send("Input.insertText", { text: "4400" });
		await picture("desktop");
		await tabTo("save-bin");
		assert.deepEqual((await browser.download(() => browser.press(" "))).bytes,
			made("bin", "recell", PACK, "--capacity", "4400"));
		await tabTo("Length");
		for (const key of ["ArrowDown", "ArrowRight", "ArrowRight", "Enter"])
			await browser.press(key);
		assert.equal(await focused(), "field-charging_voltage");
		assert.deepEqual(await browser.run(() => [...document.querySelectorAll("input, select, textarea")]
			.filter((box) => !box.hidden && !box.labels.length && !box.ariaLabel).map(({ id }) => id)), []);
	},

	async "nothing is wider than a phone's screen"() {
		await browser.resize(320, 640);
		await open(patched(`${"long".repeat(20)}.bin`, []));
		await type("#field-manufacturer_name", "abcdefghijk");
		await type("#field-charging_voltage", "18900");
		await click("#acknowledge");
		assert.deepEqual(await browser.run(() => [...document.querySelectorAll("body *")]
			.filter((node) => node.getBoundingClientRect().right > 320).map((node) => node.outerText)), []);
		assert.equal(await browser.run(() => document.documentElement.scrollWidth), 320);
		await browser.resize(360, 2600);
		await browser.run(() => scrollTo(0, 0));
		await picture("phone");
	},

	async "all of that asked for no other file, and raised no exception"() {
		assert.deepEqual([...new Set(requests)], [PAGE]);
		assert.deepEqual(troubles, []);
	},
};

async function runTests() {
	let number = 0;

	for (const [name, test] of Object.entries(tests)) {
		step = `"${name}"`;
		watchdog.refresh();
		try {
			await test();
			console.log(`ok ${++number} ${name}`);
		} catch (error) {
			if (error instanceof Skip) {
				console.log(`ok ${++number} ${name} # SKIP ${error.message}`);
				continue;
			}
			console.log(`not ok ${++number} ${name}\n${error.stack.replace(/^/gm, "# ")}`);
			process.exitCode = 1;
		}
	}
}

async function main() {
	console.log(`1..${Object.keys(tests).length}`);
	process.on("exit", () => fs.rmSync(work, { recursive: true, force: true, maxRetries: 5 }));
	browser.on("Network.requestWillBeSent", ({ request }) => requests.push(request.url));
	browser.on("Log.entryAdded", ({ entry }) => entry.level === "error" && troubles.push(entry.text));
	browser.on("Runtime.exceptionThrown",
		({ exceptionDetails }) => troubles.push(exceptionDetails.exception.description));

	await browser.start(work);
	await browser.resize(1120, 1400);
	await browser.go(PAGE);
	await until(() => browser.run(() => !document.querySelector("#unsupported")));
	await runTests();
	await browser.stop();
}

main();

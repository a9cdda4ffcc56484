// SPDX-License-Identifier: GPL-2.0-only
// One headless Chromium with one tab, driven through the DevTools protocol on a pipe.
/* eslint-env node */
"use strict";

const { spawn } = require("child_process");
const { EventEmitter, once } = require("events");
const fs = require("fs");
const path = require("path");
const { setTimeout: sleep } = require("timers/promises");

const FLAGS = [
	"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
	"--disable-background-networking", "--disable-component-update", "--disable-dev-shm-usage",
	"--host-resolver-rules=MAP * ~NOTFOUND", "--remote-debugging-pipe",
	...process.getuid() === 0 ? ["--no-sandbox"] : [],
];
const KEY_CODES = { Tab: 9, Enter: 13, " ": 32, ArrowRight: 39, ArrowDown: 40, Backspace: 8 };
// Without a word, Chromium drops a page's eleventh download within a second.
const DOWNLOAD_GAP_MS = 110;

class Browser extends EventEmitter {
	async start(directory) {
		const log = path.join(directory, "chromium.log");
		let unread = "";

		this.downloads = path.join(directory, "downloads");
		this.lastId = 0;
		this.child = spawn(process.env.CHROMIUM || "chromium",
			[...FLAGS, `--user-data-dir=${directory}/profile`, "about:blank"],
			{ stdio: ["ignore", "ignore", fs.openSync(log, "w"), "pipe", "pipe"] });
		this.child.on("error", (error) => this.emit("error", error));
		this.child.on("exit", () => this.stopping || this.emit("error",
			new Error(`Chromium has ended:\n${fs.readFileSync(log, "utf8").slice(-2000)}`)));
		// The pipes break first, and do not say why.
		for (const pipe of this.child.stdio.slice(3))
			pipe.on("error", () => {});
		this.child.stdio[4].setEncoding("utf8").on("data", (text) => {
			const messages = (unread + text).split("\0");

			unread = messages.pop();
			for (const message of messages.map((json) => JSON.parse(json)))
				this.emit(message.method || `reply ${message.id}`, message.params || message);
		});

		await this.send("Browser.setDownloadBehavior",
			{ behavior: "allowAndName", downloadPath: this.downloads, eventsEnabled: true });
		const { targetId } = await this.send("Target.createTarget", { url: "about:blank" });

		({ sessionId: this.session } = await this.send("Target.attachToTarget", { targetId, flatten: true }));
		for (const domain of ["Page", "Runtime", "Network", "Log"])
			await this.send(`${domain}.enable`);
		await this.send("Emulation.setFocusEmulationEnabled", { enabled: true });
	}

	async stop() {
		this.stopping = true;
		this.send("Browser.close");
		await once(this.child, "exit");
	}

	async send(method, params = {}) {
		const id = ++this.lastId;
		const sessionId = method.startsWith("Browser.") ? undefined : this.session;

		this.child.stdio[3].write(`${JSON.stringify({ id, method, params, sessionId })}\0`);
		const [{ result, error }] = await once(this, `reply ${id}`);

		if (error)
			throw new Error(`${method}: ${error.message}`);
		return result;
	}

	async go(url) {
		await Promise.all([once(this, "Page.loadEventFired"), this.send("Page.navigate", { url })]);
	}

	// Runs a function in the page.
	async run(action, ...args) {
		const { result, exceptionDetails } = await this.send("Runtime.evaluate", {
			expression: `(${action})(...${JSON.stringify(args)})`,
			awaitPromise: true, returnByValue: true, userGesture: true,
		});

		if (exceptionDetails)
			throw new Error(exceptionDetails.exception.description);
		return result.value;
	}

	async chooseFile(selector, file) {
		const { result } = await this.send("Runtime.evaluate",
			{ expression: `document.querySelector("${selector}")` });

		await this.send("DOM.setFileInputFiles", { objectId: result.objectId, files: [file] });
	}

	async dropFile(file) {
		const data = { items: [], files: [file], dragOperationsMask: 1 };

		for (const type of ["dragEnter", "dragOver", "drop"])
			await this.send("Input.dispatchDragEvent", { type, x: 20, y: 20, data });
	}

	async press(key) {
		const event = { key, windowsVirtualKeyCode: KEY_CODES[key] };
		const text = { Enter: "\r", " ": " " }[key];

		await this.send("Input.dispatchKeyEvent", { type: "keyDown", text, ...event });
		await this.send("Input.dispatchKeyEvent", { type: "keyUp", ...event });
	}

	// The name and the bytes of the download that the action starts
	async download(action) {
		await this.gap;
		const [[{ guid, suggestedFilename }]] = await Promise.all([
			once(this, "Browser.downloadWillBegin"),
			new Promise((resolve) => this.on("Browser.downloadProgress",
				({ state }) => state === "inProgress" || resolve())),
			action(),
		]);

		this.gap = sleep(DOWNLOAD_GAP_MS);
		this.removeAllListeners("Browser.downloadProgress");
		return { name: suggestedFilename, bytes: fs.readFileSync(path.join(this.downloads, guid)) };
	}

	resize(width, height) {
		return this.send("Emulation.setDeviceMetricsOverride",
			{ width, height, deviceScaleFactor: 1, mobile: width < 600 });
	}

	async screenshot(file) {
		fs.writeFileSync(file, (await this.send("Page.captureScreenshot")).data, "base64");
	}
}

module.exports = { Browser };

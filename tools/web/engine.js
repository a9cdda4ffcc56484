// SPDX-License-Identifier: GPL-2.0-only
// The tool's C, as WebAssembly. wasm/exports.c is the other side.
/* exported Engine */
"use strict";

/**
 * @typedef {object} Field
 * @property {string} name
 * @property {string} section
 * @property {number} offset
 * @property {number} size
 * @property {string} value
 * @property {string} was The original's value
 * @property {string} note What follows the value to explain it
 * @property {string} help
 * @property {string[]} choices
 */
/** @typedef {{field: string, severity: string, message: string}} Finding */
/** @typedef {{address: number, was: number, value: number}} Byte */
/** @typedef {{failed: boolean, output: Uint8Array, messages: string[]}} Outcome */
/** @typedef {(...args: number[]) => number} WasmFunction */

const WASI_NOT_SUPPORTED = 58;

class Engine {
	constructor() {
		/** @type {WebAssembly.Exports} */
		this.exports = {};
		/** @type {number[][]} What a call has written, by file descriptor */
		this.streams = [];
	}

	/**
	 * @param {string} base64
	 * @returns {Promise<void>}
	 */
	async start(base64) {
		const code = Uint8Array.from(atob(base64), (char) => char.charCodeAt(0));
		const module = await WebAssembly.compile(code);
		/** @type {WebAssembly.ModuleImports} */
		const wasi = {};

		// The C library asks for more than it uses here, and what it asks for varies.
		for (const { name } of WebAssembly.Module.imports(module))
			wasi[name] = () => WASI_NOT_SUPPORTED;
		wasi.fd_write = this.write.bind(this);

		const imports = { wasi_snapshot_preview1: wasi };

		this.exports = (await WebAssembly.instantiate(module, imports)).exports;
		this.call("_initialize");
	}

	/** @returns {ArrayBuffer} */
	get memory() {
		return /** @type {WebAssembly.Memory} */ (this.exports.memory).buffer;
	}

	/**
	 * WASI's fd_write
	 * @param {number} fd
	 * @param {number} vectors Address of pairs of an address and a length
	 * @param {number} count
	 * @param {number} result Address for the number of bytes written
	 * @returns {number}
	 */
	write(fd, vectors, count, result) {
		const pairs = new Uint32Array(this.memory, vectors, 2 * count);
		const stream = this.streams[fd];
		const before = stream.length;

		for (let i = 0; i < pairs.length; i += 2)
			for (const byte of new Uint8Array(this.memory, pairs[i], pairs[i + 1]))
				stream.push(byte);
		new Uint32Array(this.memory, result, 1)[0] = stream.length - before;
		return 0;
	}

	/**
	 * @param {string} name
	 * @param {number[]} args
	 * @returns {number}
	 */
	call(name, ...args) {
		return /** @type {WasmFunction} */ (this.exports[name])(...args);
	}

	/**
	 * @param {string | Uint8Array} data
	 * @returns {number} The address of a copy with a zero after it, to be freed
	 */
	copyIn(data) {
		const bytes = typeof data === "string" ? new TextEncoder().encode(data) : data;
		const address = this.call("malloc", bytes.length + 1);
		const copy = new Uint8Array(this.memory, address, bytes.length + 1);

		copy.set(bytes);
		copy[bytes.length] = 0;
		return address;
	}

	/**
	 * Runs an export as if it were a command.
	 * @param {string} name
	 * @param {(string | Uint8Array)[]} pointed Its first arguments
	 * @param {number[]} numbers The rest
	 * @returns {Outcome}
	 */
	run(name, pointed = [], numbers = []) {
		const addresses = pointed.map((data) => this.copyIn(data));

		this.streams = [[], [], []];
		const failed = Boolean(this.call(name, ...addresses, ...numbers));

		this.call("fflush", 0);
		addresses.forEach((address) => this.call("free", address));

		const [, output, errors] = this.streams.map((stream) => Uint8Array.from(stream));
		const messages = Engine.lines(errors).map((line) => line.replace(/^\w+: (warning: )?/, ""));

		return { failed, output, messages };
	}

	/**
	 * @param {Uint8Array} bytes
	 * @returns {string[]}
	 */
	static lines(bytes) {
		return new TextDecoder().decode(bytes).split("\n").slice(0, -1);
	}

	/**
	 * @param {string} name
	 * @returns {string[][]}
	 */
	rows(name) {
		return Engine.lines(this.run(name).output).map((line) => line.split("\t"));
	}

	/** @returns {number} How many bytes of a file tell that it is too large */
	get bytesToRead() {
		return this.call("file_limit") + 1;
	}

	/**
	 * @param {string} name
	 * @param {Uint8Array} data
	 * @returns {Outcome}
	 */
	load(name, data) {
		const needed = data.subarray(0, this.bytesToRead);

		return this.run("load", [name, needed], [needed.length]);
	}

	/**
	 * Makes the image anew from the original, as "recell" and then "set" would.
	 * @param {Map<string, string>} edits By a field's name, or "capacity"
	 * @returns {Map<string, string>} Why, for each edit that was refused
	 */
	edit(edits) {
		/** @type {Map<string, string>} */
		const refusals = new Map();
		const capacity = edits.get("capacity");
		/** @type {(name: string, outcome: Outcome) => void} */
		const note = (name, { failed, messages }) => {
			if (failed)
				refusals.set(name, messages[0].replace(`${name}: `, ""));
		};

		this.call("undo_edits");
		if (capacity)
			note("capacity", this.run("recell", [capacity]));
		for (const [name, value] of edits)
			if (name !== "capacity")
				note(name, this.run("assign", [name, value]));
		return refusals;
	}

	/** @returns {Field[]} */
	fields() {
		return this.rows("print_fields").map((row) => {
			const [name, section, offset, size, value, was, note, help, ...choices] = row;

			return {
				name, section, value, was, note, help, choices,
				offset: Number(offset),
				size: Number(size),
			};
		});
	}

	/** @returns {Finding[]} Errors first */
	findings() {
		return this.rows("print_findings")
			.map(([field, severity, message]) => ({ field, severity, message }))
			.sort((a, b) => a.severity.localeCompare(b.severity));
	}

	/** @returns {Byte[]} */
	bytes() {
		return this.rows("print_bytes")
			.map(([was, value], address) => ({ address, was: Number(was), value: Number(value) }));
	}

	/** @returns {string[]} For a Bus Pirate */
	commands() {
		return this.rows("print_commands").flat();
	}

	/**
	 * @param {"bin" | "hex"} form
	 * @returns {Uint8Array}
	 */
	file(form) {
		return this.run(`write_${form}`).output;
	}
}

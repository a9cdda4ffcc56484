// SPDX-License-Identifier: GPL-2.0-only
// The hex view: a row for each page of the chip, with each field's bytes joined.
/* global byId, element, hex, titleOf */
/* exported ByteView */
"use strict";

const ROW_BYTES = 8;

/** @type {Record<string, number>} */
const ARROW_STEPS = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -ROW_BYTES, ArrowDown: ROW_BYTES };

class ByteView {
	/** @param {(name: string) => void} onChoose */
	constructor(onChoose) {
		this.onChoose = onChoose;
		/** @type {{button: HTMLButtonElement, names: string[]}[]} */
		this.cells = [];
	}

	/**
	 * @param {Field[]} fields
	 * @param {number} size
	 * @returns {void}
	 */
	build(fields, size) {
		const grid = byId("bytes", HTMLElement);

		this.cells = [];
		grid.replaceChildren();
		for (let address = 0; address < size; address++) {
			if (address % ROW_BYTES === 0)
				grid.append(element("span", "address", hex(address)));
			grid.append(this.buildCell(fields, address));
		}
	}

	/**
	 * @param {Field[]} fields
	 * @param {number} address
	 * @returns {HTMLElement}
	 */
	buildCell(fields, address) {
		const sections = [...new Set(fields.map((field) => field.section))];
		const owners = fields.filter(({ offset, size }) => address >= offset && address < offset + size);
		const names = owners.map(({ name }) => name);
		const button = element("button", "");

		if (owners.length) {
			const { name, section, offset, size } = owners[0];

			button.classList.add(`hue${sections.indexOf(section)}`);
			button.classList.toggle("first", address === offset);
			button.classList.toggle("last", address === offset + size - 1);
			button.addEventListener("click", () => this.onChoose(name));
		}
		button.title = names.map(titleOf).join(", ") || "Not used";
		button.tabIndex = address ? -1 : 0;
		for (const event of ["focus", "pointerenter"])
			button.addEventListener(event, () => this.mark(names[0] || "", button.title));
		button.addEventListener("keydown", (event) => this.move(event, address));
		this.cells.push({ button, names });
		return button;
	}

	/**
	 * The view is one stop for the Tab key, and the arrows move within it.
	 * @param {KeyboardEvent} event
	 * @param {number} address
	 * @returns {void}
	 */
	move(event, address) {
		const next = this.cells[address + ARROW_STEPS[event.key]];

		if (!next)
			return;
		event.preventDefault();
		for (const { button } of this.cells)
			button.tabIndex = button === next.button ? 0 : -1;
		next.button.focus();
	}

	/**
	 * @param {Byte[]} bytes
	 * @returns {void}
	 */
	show(bytes) {
		for (const { address, was, value } of bytes) {
			const { button } = this.cells[address];

			button.textContent = hex(value);
			button.classList.toggle("changed", value !== was);
			button.setAttribute("aria-label",
				`Address ${hex(address)}: ${hex(value)}${value === was ? "" : `, was ${hex(was)}`}`);
		}
	}

	/**
	 * @param {string} name A field's
	 * @param {string} caption
	 * @returns {void}
	 */
	mark(name, caption) {
		for (const { button, names } of this.cells)
			button.classList.toggle("marked", names.includes(name));
		byId("marked", HTMLElement).textContent = caption;
	}
}

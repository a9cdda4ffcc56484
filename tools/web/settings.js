// SPDX-License-Identifier: GPL-2.0-only
// The list of all fields, each with its explanation and a box to edit it in.
/* global byId, element, hex, titleOf */
/* exported Settings */
"use strict";

/**
 * @typedef {object} Setting
 * @property {HTMLElement} row
 * @property {HTMLInputElement | HTMLSelectElement} input
 * @property {HTMLElement} remarks
 */

class Settings {
	/**
	 * @param {(name: string, text: string) => void} onEdit
	 * @param {(name: string) => void} onPoint
	 */
	constructor(onEdit, onPoint) {
		this.onEdit = onEdit;
		this.onPoint = onPoint;
		/** @type {Map<string, Setting>} */
		this.settings = new Map();
	}

	/**
	 * @param {Field[]} fields
	 * @returns {void}
	 */
	build(fields) {
		const sections = [...new Set(fields.map((field) => field.section))];

		byId("settings", HTMLElement).replaceChildren(...sections.map((section, index) => {
			const rows = fields.filter((field) => field.section === section);

			return element("fieldset", `hue${index}`, element("legend", "", titleOf(section)),
				...rows.map((field) => this.buildRow(field)));
		}));
	}

	/**
	 * @param {Field} field
	 * @returns {HTMLElement}
	 */
	buildRow({ name, offset, help, choices }) {
		const options = choices.map((choice) => element("option", "", choice));
		const input = options.length ? element("select", "", ...options) : element("input", "");
		const label = element("label", "", titleOf(name), " ", element("code", "", `0x${hex(offset)}`));
		const explanation = element("p", "help", help);
		const remarks = element("div", "remarks");
		const row = element("div", "setting", label, input, explanation, remarks);

		input.id = label.htmlFor = `field-${name}`;
		explanation.id = `help-${name}`;
		remarks.id = `remarks-${name}`;
		input.setAttribute("aria-describedby", `${explanation.id} ${remarks.id}`);
		input.setAttribute("autocapitalize", "off");
		input.autocomplete = "off";
		input.spellcheck = false;
		input.addEventListener("input", () => this.onEdit(name, input.value));
		input.addEventListener("focus", () => this.onPoint(name));
		row.addEventListener("pointerenter", () => this.onPoint(name));
		this.settings.set(name, { row, input, remarks });
		return row;
	}

	/**
	 * @param {Field} field
	 * @param {string | undefined} typed
	 * @param {string | undefined} refusal
	 * @param {Finding[]} findings The field's own
	 * @returns {void}
	 */
	show({ name, value, was, note }, typed, refusal, findings) {
		const { row, input, remarks } = /** @type {Setting} */ (this.settings.get(name));
		const changed = value !== was;

		// A box that its owner has just emptied is about to get a new value.
		if (typed === undefined && (input.value || input !== document.activeElement))
			input.value = value;
		input.setAttribute("placeholder", value);
		input.setAttribute("aria-invalid", String(Boolean(refusal)));
		row.classList.toggle("changed", changed);

		remarks.replaceChildren(
			...findings.map(({ severity, message }) => element("p", severity, message)));
		if (changed || note)
			remarks.prepend(element("p", "", changed ? `Was ${was}, now ` : "", value + note));
		if (refusal)
			remarks.prepend(element("p", "error", refusal));
	}

	/**
	 * @param {string} name
	 * @returns {void}
	 */
	goTo(name) {
		const { row, input } = /** @type {Setting} */ (this.settings.get(name));

		input.focus({ preventScroll: true });
		row.scrollIntoView({ block: "center" });
	}
}

// SPDX-License-Identifier: GPL-2.0-only
// Text reaches the page only as text nodes, so nothing in a dump can become markup.
/* exported byId, element, hex, counted, titleOf */
"use strict";

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
function byId(id, type) {
	const found = document.getElementById(id);

	if (!(found instanceof type))
		throw new Error(`#${id} is no ${type.name}`);
	return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function element(tag, className, ...children) {
	const made = document.createElement(tag);

	made.className = className;
	made.append(...children);
	return made;
}

/**
 * @param {number} byte
 * @returns {string}
 */
function hex(byte) {
	return byte.toString(16).toUpperCase().padStart(2, "0");
}

/**
 * @param {number} count
 * @param {string} noun
 * @returns {string}
 */
function counted(count, noun) {
	return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * @param {string} name "design_capacity"
 * @returns {string} "Design capacity"
 */
function titleOf(name) {
	return name.replace(/_/g, " ").replace(/^edv.|^./, (start) => start.toUpperCase());
}

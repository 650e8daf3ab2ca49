// The case being edited, and the saved yacht or the template that it came from.

import { API, ask, get, post, put } from "./api.js";

const KEPT_PREVIEWS = 48;

/** Sends "edit" (with the key as `detail`, if it is one), "save", and "replace" when forms must be drawn anew. */
export class Design extends EventTarget {
  #previews = new Map();
  #looseJobs = new Set(); // those run before she was first saved

  constructor(saved) {
    super();
    this.saved = saved;
    this.case = structuredClone(saved.case);
    this.files = { ...saved.files };
  }

  get request() {
    return { case: this.case, files: this.files };
  }

  /** Her part of the page's address. */
  get place() {
    return this.saved.id ? `yacht/${this.saved.id}` : `template/${this.saved.template}`;
  }

  get isChanged() {
    return this.changedFrom(this.saved).length > 0;
  }

  /** Return the names of the tables and top-level keys that differ from those of another {case, files}. */
  changedFrom(other) {
    const names = new Set([...Object.keys(this.case), ...Object.keys(other.case)]);
    const changed = [...names].filter((name) => ordered(this.case[name]) !== ordered(other.case[name]));
    const swapped = Object.entries(other.files).some(([name, id]) => this.files[name] !== id);
    return swapped ? [...changed, "files"] : changed;
  }

  value(path) {
    return path.reduce((here, part) => here?.[part], this.case);
  }

  /** Set a key. Undefined removes it, and then the tables that are left empty. */
  set(path, value) {
    this.#put(path, value);
    this.dispatchEvent(new CustomEvent("edit", { detail: path.join(".") }));
  }

  #put(path, value) {
    const parent = path.slice(0, -1).reduce((here, part) => (here[part] ??= {}), this.case);
    if (value !== undefined) parent[path.at(-1)] = value;
    else if (Array.isArray(parent)) parent.splice(path.at(-1), 1);
    else delete parent[path.at(-1)];
    const isEntry = typeof path.at(-2) === "number";
    if (path.length > 1 && !isEntry && !Object.keys(parent).length) this.#put(path.slice(0, -1), undefined);
  }

  replace(tables, files = this.files) {
    this.case = structuredClone(tables);
    this.files = { ...files };
    this.dispatchEvent(new Event("replace"));
    this.dispatchEvent(new Event("edit"));
  }

  /** Return the case as the server reads it, with every number in its key's own unit. */
  check() {
    return ask("check", this.request);
  }

  async save() {
    const sent = ordered(this.case);
    await this.check();
    const { id, revision } = this.saved;
    this.saved = await (id
      ? put(`${API}/yachts/${id}`, { ...this.request, revision })
      : post(`${API}/yachts`, this.request));
    if (sent === ordered(this.case)) this.case = structuredClone(this.saved.case);
    this.dispatchEvent(new Event("save"));
  }

  /** Return what a view shows, from memory if it has been asked for lately. */
  async preview(kind, request = this.request) {
    request = { ...request, case: { ...request.case, sailed: undefined } }; // no view needs a season's logs
    const key = kind + ordered(request);
    if (!this.#previews.has(key)) {
      this.#previews.set(key, ask(`previews/${kind}`, request));
      if (this.#previews.size > KEPT_PREVIEWS) this.#previews.delete(this.#previews.keys().next().value);
    }
    try {
      return await this.#previews.get(key);
    } catch (error) {
      this.#previews.delete(key);
      throw error;
    }
  }

  /** Return the request for a job of the case as it stands, saved or not, to be listed with this yacht. */
  order(analysis, more = {}) {
    return { analysis, yacht: this.saved.id, ...this.request, ...more };
  }

  async submit(analysis, more) {
    await this.check();
    return this.own(await post(`${API}/jobs`, this.order(analysis, more)));
  }

  /** Count a job among hers, though she may not be saved. */
  own(job) {
    if (!job.yacht) this.#looseJobs.add(job.id);
    return job;
  }

  async jobs() {
    const listed = this.saved.id ? await get(`${API}/jobs?yacht=${this.saved.id}`) : [];
    const loose = this.#looseJobs.size ? await get(`${API}/jobs`) : [];
    return [...listed, ...loose.filter(({ id }) => this.#looseJobs.has(id))];
  }
}

/** Return JSON that does not depend on the order of keys. */
function ordered(value) {
  const isTable = (each) => each && typeof each === "object" && !Array.isArray(each);
  const sorted = (table) => Object.fromEntries(Object.entries(table).sort(([a], [b]) => (a < b ? -1 : 1)));
  return JSON.stringify(value, (_, each) => (isTable(each) ? sorted(each) : each));
}

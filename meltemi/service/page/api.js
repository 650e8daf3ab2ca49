// Talking to the service.

export const API = "/api/v1";

/** A refusal: its message, and the field or case key at fault. */
export class Problem extends Error {
  constructor({ message, field }) {
    super(message.replace(/`([^`]*)`/g, "“$1”"));
    this.field = field;
  }
}

/** A case that cannot be run, as against a server that cannot run it. */
export class CaseProblem extends Problem {}

export async function send(method, path, body, headers = {}) {
  const isJson = body !== undefined && !(body instanceof Blob);
  let response;
  try {
    response = await fetch(path, {
      method,
      body: isJson ? JSON.stringify(body) : body,
      headers: { "Content-Type": isJson ? "application/json" : "application/octet-stream", ...headers },
    });
  } catch {
    throw new Problem({ message: "The server does not answer. Is it still running?" });
  }
  if (response.ok) return response;
  throw new Problem({
    message: `The server answered ${response.status}.`,
    ...(await response.json().catch(() => null)),
  });
}

const json = async (...request) => (await send(...request)).json();
export const get = (path) => json("GET", path);
export const post = (path, body) => json("POST", path, body);
export const put = (path, body) => json("PUT", path, body);

/** Ask the page's own routes, which answer bad input with a `problem`: while one types, that is no error. */
export async function ask(path, body) {
  const answer = await post(`/page/${path}`, body);
  if (answer.problem) throw new CaseProblem(answer.problem);
  return answer;
}

/** What never changes while the server runs; `loadFixed` fills it in. */
export const fixed = { schema: null, about: null, hullKeys: null };

export async function loadFixed() {
  const paths = [`${API}/cases/schema`, `${API}/about`, "/page/hull-keys"];
  [fixed.schema, fixed.about, fixed.hullKeys] = await Promise.all(paths.map(get));
}

export async function upload(file) {
  const limit = fixed.about.limits.file_bytes;
  if (file.size > limit) throw new Problem({ message: `${file.name} is too large: the limit is ${limit / 1e6} MB.` });
  return post(`${API}/uploads?name=${encodeURIComponent(file.name)}`, file);
}

/** Save what the server answers as a file, and return the warnings that came with it. */
export async function download(method, path, body) {
  const response = await send(method, path, body);
  const link = document.createElement("a");
  link.download = decodeURIComponent(response.headers.get("Content-Disposition").split("''").pop());
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  return JSON.parse(response.headers.get("Meltemi-Warnings") ?? "[]");
}
